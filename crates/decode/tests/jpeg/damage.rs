//! Sloppy files load, and files with missing or broken data are refused, at every scale.

use alight_core::{DecodeRequest, ErrorKind, Limits};
use fastrand::Rng;

use super::pictures::{
    END, at_eighths, decode, decode_whole, fitting, inserted, jpeg_decoder, markers, plain_photo,
    psnr, segment, without,
};
use super::writer::{BASELINE, PROGRESSIVE, Picture, SCRIPTS};

const SIZE: (u16, u16) = (64, 48);

fn files() -> Vec<Vec<u8>> {
    let pictures =
        [0, 2].map(|restart_interval| Picture { restart_interval, ..Picture::new(SIZE) });
    let written = pictures.iter().flat_map(|picture| SCRIPTS.map(|script| picture.write(script)));
    written.chain([plain_photo()]).collect()
}

#[track_caller]
fn assert_truncated(file: &[u8], case: &str) {
    for eighths in [1, 3, 8] {
        let error =
            decode(file, &at_eighths(SIZE, eighths)).expect_err(&format!("{case}, {eighths}/8"));
        assert_eq!(error.kind(), ErrorKind::Truncated, "{case}, {eighths}/8: {error}");
        assert!(error.message().contains("truncated"));
    }
}

#[test]
fn a_file_cut_anywhere_is_truncated_even_with_a_new_end_marker() {
    for (index, file) in files().iter().enumerate() {
        let (scans, end) = (markers(file, 0xDA), file.len() - END.len());
        let boundaries = scans.iter().copied().chain(markers(file, 0xD1));
        for cut in (3..end).step_by(97).chain(end - 12..end).chain(boundaries) {
            assert_truncated(&file[..cut], &format!("file {index} cut at {cut}"));
            // With whole scans and an end marker, a progressive file is a valid coarser picture.
            if cut > scans[0] && !scans.iter().any(|&at| (at..at + 14).contains(&cut)) {
                let closed = [&file[..cut], &END].concat();
                assert_truncated(&closed, &format!("file {index} closed at {cut} of {end}"));
            }
        }
    }
}

#[test]
fn without_verifying_a_cut_is_still_found_or_leaves_the_thumbnail_as_it_was() {
    let (file, options) = (Picture::new(SIZE).write(PROGRESSIVE), at_eighths(SIZE, 1));
    let glance = |bytes: &[u8]| {
        jpeg_decoder()
            .decode(&DecodeRequest::new(bytes.to_vec(), options.clone()).with_verifying(false))
    };
    let (wanted, scans) = (decode(&file, &options).unwrap(), markers(&file, 0xDA));
    assert!(*glance(&file).unwrap().pixels == *wanted.pixels);
    for cut in (3..file.len() - END.len()).step_by(53) {
        assert_eq!(glance(&file[..cut]).unwrap_err().kind(), ErrorKind::Truncated, "cut at {cut}");
    }
    let closed = |cut: usize| glance(&[&file[..cut], &END].concat());
    assert_eq!(closed(scans[1] - 20).unwrap_err().kind(), ErrorKind::Truncated);
    assert!(*closed(file.len() - 20).unwrap().pixels == *wanted.pixels);
}

#[test]
fn an_embedded_thumbnail_does_not_pass_for_the_end_of_a_cut_file() {
    let exif = segment(0xE1, &[b"Exif\0\0", &Picture::new((8, 8)).write(BASELINE)[..]].concat());
    for file in files().iter().map(|file| inserted(file, 2, &exif)) {
        assert_eq!(decode_whole(&file).unwrap().size.width, 64);
        assert_truncated(&file[..exif.len()], "cut after the thumbnail");
        assert_truncated(&file[..file.len() - 20], "cut near the end");
    }
}

#[test]
fn a_half_written_file_that_ends_in_zeros_is_truncated() {
    let mut file = plain_photo();
    let end = file.len() - END.len();
    assert!(decode_whole(&[&file[..end], &[0; 4096]].concat()).is_ok());
    file.truncate(end - 600);
    file.resize(end + 4096, 0);
    assert_truncated(&file, "zeros for its last rows");
}

#[test]
fn zeros_that_are_a_flat_picture_are_read_even_without_an_end_marker() {
    let (mut file, flat) = (Vec::new(), vec![128; 512 * 512]);
    let mut encoder = jpeg_encoder::Encoder::new(&mut file, 90);
    encoder.set_optimized_huffman_tables(true);
    encoder.encode(&flat, 512, 512, jpeg_encoder::ColorType::Luma).unwrap();
    let file = file.strip_suffix(&END).unwrap();
    assert!(file.ends_with(&[0; 500]) && *decode_whole(file).unwrap().pixels == flat);
}

#[test]
fn a_missing_component_is_truncated() {
    let file = Picture::new(SIZE).write(&[(&[0], 0, 63, 0, 0), (&[1], 0, 63, 0, 0)]);
    assert_truncated(&file, "two of three components");
}

#[test]
fn a_progressive_file_may_leave_out_its_finest_scans() {
    let picture = Picture::new(SIZE);
    let [coarse, fine] = [7, 10].map(|n| decode_whole(&picture.write(&PROGRESSIVE[..n])).unwrap());
    assert!((30.0..60.0).contains(&psnr(&coarse.pixels, &fine.pixels)));
}

#[test]
fn sloppy_but_complete_files_load() {
    for file in files() {
        let (scan, end) = (*markers(&file, 0xDA).last().unwrap(), file.len() - END.len());
        let variants = [
            ("junk between markers", inserted(&file, markers(&file, 0xC4)[0], b"junk\0\0")),
            ("fill bytes", inserted(&file, scan, &[0xFF; 3])),
            ("junk after the data", inserted(&file, end, &[0; 40])),
            ("a last restart marker", inserted(&file, end, &[0xFF, 0xD5])),
            ("a late comment", inserted(&file, scan, &segment(0xFE, &END))),
            ("a second picture", [&file[..], &plain_photo()[..700]].concat()),
            ("no end marker", file[..end].to_vec()),
            ("half an end marker", file[..=end].to_vec()),
        ];
        for options in [1, 8].map(|eighths| at_eighths(SIZE, eighths)) {
            let wanted = decode(&file, &options).unwrap();
            for (name, variant) in &variants {
                let got = decode(variant, &options).expect(name);
                assert!(psnr(&got.pixels, &wanted.pixels) > 48.0, "{name}");
            }
        }
    }
}

#[test]
fn broken_files_say_what_is_wrong() {
    let file = plain_photo();
    let ones = [0xFF, 0x00].repeat(8);
    for (broken, cause) in [
        (without(&file, 0xDB), "quantization table is missing"),
        (without(&file, 0xC0), "no frame header"),
        (inserted(&file, 2, &segment(0xC4, &[0, 9, 9])), "Huffman table is malformed"),
        (inserted(&file, file.len() - 300, &ones), "unknown code"),
    ] {
        for eighths in [1, 8] {
            let error = decode(&broken, &at_eighths(SIZE, eighths)).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Corrupt);
            assert!(error.message().contains(cause), "{error}");
        }
    }
}

#[test]
fn limits_are_checked_before_any_pixel_is_read() {
    let mut huge = plain_photo();
    let frame = markers(&huge, 0xC0)[0];
    huge[frame + 5..frame + 9].fill(0xF0);
    assert_eq!(decode(&huge, &fitting(8, 8)).unwrap_err().kind(), ErrorKind::Limit);

    let mut limits = Limits::default();
    limits.decode_bytes = 1000;
    let request = DecodeRequest::new(plain_photo(), Default::default()).with_limits(limits);
    assert_eq!(jpeg_decoder().decode(&request).unwrap_err().kind(), ErrorKind::Limit);

    let endless = Picture::new((8, 8)).write(&[PROGRESSIVE[0]; 600]);
    assert!(decode_whole(&endless).unwrap_err().message().contains("limit of 500 scans"));
}

#[test]
fn random_damage_gives_an_error_or_a_whole_picture() {
    let mut rng = Rng::with_seed(9);
    for file in files() {
        for _ in 0..100 {
            let mut file = file.clone();
            let reach = rng.choice([400, file.len()]).unwrap();
            (0..3).for_each(|_| file[rng.usize(..reach)] = rng.u8(..));
            if let Ok(got) = decode(&file, &at_eighths(SIZE, rng.u32(1..=5))) {
                assert_eq!(
                    got.pixels.len(),
                    got.size.area() as usize * got.layout.bytes_per_pixel()
                );
            }
        }
    }
}
