//! A fetcher of your own: `swatch://ff8800` is a picture of that colour.

use std::sync::Arc;

use alight::{
    Alight, Body, Error, ErrorKind, FetchRequest, Fetched, Fetcher, Host, Image, Source,
    async_trait,
};
use image::{ExtendedColorType, ImageEncoder, codecs::png::PngEncoder};

struct Swatches;

#[async_trait]
impl Fetcher for Swatches {
    fn handles(&self, source: &Source) -> bool {
        source.has_scheme("swatch")
    }

    async fn fetch(&self, request: &FetchRequest, body: &mut Body) -> Result<Fetched, Error> {
        let digits = request.source().as_url().and_then(|url| url.strip_prefix("swatch://"));
        let colour = digits.and_then(|digits| u32::from_str_radix(digits, 16).ok());
        let colour =
            colour.ok_or_else(|| Error::new(ErrorKind::InvalidInput, "this is not a colour"))?;
        let mut png = Vec::new();
        PngEncoder::new(&mut png)
            .write_image(&colour.to_be_bytes()[1..], 1, 1, ExtendedColorType::Rgb8)
            .map_err(|cause| {
                Error::new(ErrorKind::Other, "the swatch was not drawn").with_cause(cause)
            })?;
        body.append(&png)?;
        Ok(Fetched::Complete)
    }
}

fn load(url: &str) -> Result<Image, Error> {
    let alight = Alight::builder()
        .register(|registry| {
            registry.prepend_fetcher(Arc::new(Swatches));
        })
        .build()?;
    alight.with(&Host::new()).load(url).size(32, 32).circle_crop().wait()
}

fn main() -> Result<(), Error> {
    let image = load("swatch://ff8800")?;
    println!("{image:?}, with {:?} in the middle", image.pixel(16, 16));
    Ok(())
}

#[test]
fn a_swatch_has_its_colour_and_a_bad_one_is_named() {
    assert_eq!(load("swatch://ff8800").unwrap().pixel(16, 16), Some([255, 136, 0, 255]));
    assert_eq!(
        load("swatch://teal").unwrap_err().to_string(),
        "swatch://teal: this is not a colour"
    );
}
