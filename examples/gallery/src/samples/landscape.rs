//! Mountains under a sun or a moon, from a seed. Places are in fractions of the picture's height.

use fastrand::Rng;
use image::RgbImage;

const WIDTH: u32 = 1152;
const HEIGHT: u32 = 768;

type Colour = [f32; 3];

/// The zenith, the horizon, the light and the nearest ground.
const PALETTES: [[u32; 4]; 11] = [
    [0x35286e, 0xff9466, 0xffeab8, 0x1a0f33],
    [0x2f86c9, 0xd6f0f2, 0xffffff, 0x0b3340],
    [0xd9574a, 0xffd98a, 0xfffbe3, 0x47162b],
    [0x060b2b, 0x4263a8, 0xeef3ff, 0x040719],
    [0x3fa39c, 0xfaf0c2, 0xfffff2, 0x0c3028],
    [0x7a6bd1, 0xffc9d1, 0xfff7ec, 0x261c52],
    [0x0f4c63, 0xf7b267, 0xfff3d1, 0x0a1c26],
    [0x120a33, 0xb0478f, 0xffdfe8, 0x0c0620],
    [0x79aee0, 0xffe6cf, 0xffffff, 0x23385c],
    [0xe08a3c, 0xffeec2, 0xffffff, 0x5c2418],
    [0x04202e, 0x35a88f, 0xe6fff3, 0x021017],
];

pub(super) fn paint(seed: u64) -> RgbImage {
    let mut rng = Rng::with_seed(seed);
    // Neighbours in the grid never share a palette.
    let palette = PALETTES[((seed + seed / 22) % 11) as usize];
    let [zenith, horizon, light, ground] =
        palette.map(|hex| [16, 8, 0].map(|shift| f32::from((hex >> shift) as u8)));
    let (sun, radius) = ((0.25 + rng.f32(), 0.16 + 0.22 * rng.f32()), 0.04 + 0.06 * rng.f32());
    let shore = if rng.bool() { 0.68 + 0.1 * rng.f32() } else { 1.0 };
    let ridges = ridges(&mut rng, shore);
    let is_night = zenith.iter().sum::<f32>() < 100.0;
    let haze = mix(horizon, zenith, 0.4);

    let scene = |column: usize, y: f32| {
        let nearest = ridges.iter().enumerate().rev().find(|(_, ridge)| ridge[column] < y);
        if let Some((layer, ridge)) = nearest {
            let depth = (layer + 1) as f32 / ridges.len() as f32;
            let mist = (y - ridge[column]) * 2.2 * (1.05 - depth);
            return mix(mix(haze, ground, depth.powf(1.15)), horizon, mist.min(0.6));
        }
        let (across, down) = (column as f32 / HEIGHT as f32 - sun.0, y - sun.1);
        let distance = (across * across + down * down).sqrt() - radius;
        let glow = 0.5 / (1.0 + 9.0 * distance.max(0.0)).powi(2);
        let cell = ((column as u64 / 3) << 32) | (y * HEIGHT as f32 / 3.0) as u64;
        let star = is_night && Rng::with_seed(cell ^ (seed << 16)).u32(..420) == 0;
        let brightness = if star { 0.9 - y } else { 0.0 }.max(glow).max(-distance * 400.0);
        mix(mix(zenith, horizon, y / (0.62 * shore)), light, brightness)
    };
    RgbImage::from_fn(WIDTH, HEIGHT, |x, y| {
        let y = y as f32 / HEIGHT as f32;
        let colour = match y - shore {
            ..0.0 => scene(x as usize, y),
            below => {
                let ripple = (below.sqrt() * 190.0).sin() * below * 45.0;
                let column = (x as f32 + ripple).clamp(0.0, WIDTH as f32 - 1.0);
                mix(scene(column as usize, shore - below * 2.0), haze, 0.22)
            }
        };
        colour.map(|channel| channel as u8).into()
    })
}

/// The height of each ridge at every column, the farthest first.
fn ridges(rng: &mut Rng, shore: f32) -> Vec<Vec<f32>> {
    let (count, roughness, is_wooded) = (rng.usize(4..7), 0.36 + 0.17 * rng.f32(), rng.u8(..3) > 0);
    let ridge = |layer: usize| {
        let depth = layer as f32 / (count - 1) as f32;
        let mut heights = outline(rng, 0.3 - 0.19 * depth, roughness);
        heights.iter_mut().for_each(|height| *height = shore * (0.52 + 0.39 * depth + *height));
        if is_wooded && layer + 2 >= count {
            plant(rng, &mut heights, 0.1 * shore * depth.powi(3));
        }
        heights
    };
    (0..count).map(ridge).collect()
}

/// A jagged line about zero: each round puts a displaced point between every two.
fn outline(rng: &mut Rng, mut reach: f32, roughness: f32) -> Vec<f32> {
    let mut line: Vec<f32> = (0..6).map(|_| (rng.f32() - 0.5) * reach).collect();
    while line.len() < WIDTH as usize {
        reach *= roughness;
        let mut halve =
            |pair: &[f32]| [pair[0], pair[0].midpoint(pair[1]) + (rng.f32() - 0.5) * reach];
        line = line.windows(2).flat_map(&mut halve).chain(line.last().copied()).collect();
    }
    line
}

fn plant(rng: &mut Rng, heights: &mut [f32], tallest: f32) {
    let soil = heights.to_vec();
    for _ in 0..rng.usize(30..90) {
        let (trunk, height) = (rng.usize(..soil.len()), tallest * (0.4 + 0.8 * rng.f32()));
        let spread = (height * HEIGHT as f32 * 0.24) as usize + 1;
        let left = trunk.saturating_sub(spread);
        for (column, top) in heights.iter_mut().enumerate().take(trunk + spread).skip(left) {
            let outwards = column.abs_diff(trunk) as f32 / spread as f32;
            *top = top.min(soil[trunk] - height * (1.0 - 1.15 * outwards));
        }
    }
}

fn mix(from: Colour, to: Colour, amount: f32) -> Colour {
    std::array::from_fn(|channel| {
        from[channel] + (to[channel] - from[channel]) * amount.clamp(0.0, 1.0)
    })
}
