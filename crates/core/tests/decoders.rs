use std::sync::Arc;

use alight_core::{
    DecodeOptions, DecodeRequest, Decoded, Decoder, Error, ErrorKind, Image, Layout, Pipeline,
    PixelFormat, Renderer,
};

/// Takes the bytes as one RGBA pixel, or fails with this kind.
struct OnePixel(Option<ErrorKind>);

impl Decoder for OnePixel {
    fn handles(&self, _: &[u8]) -> bool {
        true
    }

    fn decode(&self, request: &DecodeRequest) -> Result<Decoded, Error> {
        match self.0 {
            Some(kind) => Err(Error::new(kind, "refused")),
            None => Ok(Decoded::new((1, 1).into(), Layout::Rgba, request.bytes().to_vec())),
        }
    }
}

struct AsItIs;

impl Renderer for AsItIs {
    fn render(&self, decoded: Decoded, _: &DecodeRequest) -> Result<Image, Error> {
        Image::new(decoded.size, PixelFormat::Rgba8, decoded.pixels)
    }
}

fn run(decoders: &[Option<ErrorKind>], bytes: &'static [u8]) -> Result<Image, Error> {
    let decoders = decoders.iter().map(|&failure| Arc::new(OnePixel(failure)) as _).collect();
    Pipeline::new(decoders, Arc::new(AsItIs))
        .run(&DecodeRequest::new(bytes, DecodeOptions::default()))
}

#[test]
fn only_an_unsupported_picture_passes_to_the_next_decoder() {
    assert_eq!(run(&[Some(ErrorKind::Unsupported), None], b"rgba").unwrap().pixels(), b"rgba");
    assert_eq!(
        run(&[Some(ErrorKind::Corrupt), None], b"rgba").unwrap_err().kind(),
        ErrorKind::Corrupt
    );
}

#[test]
fn the_first_refusal_is_the_one_reported() {
    let error =
        run(&[Some(ErrorKind::Unsupported), Some(ErrorKind::NotAPicture)], b"rgba").unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
}

#[test]
fn pixels_that_do_not_match_their_size_are_an_error_before_the_renderer_sees_them() {
    assert!(run(&[None], b"rgb").unwrap_err().message().starts_with("a decoder gave 3 bytes"));
}
