//! Saves a result and puts it into words.

use alight::Image;
use serde_json::{Value, json};

use crate::Failure;
use crate::arguments::Arguments;
use crate::events::Outcome;

pub(crate) fn describe(number: usize, outcome: Outcome, arguments: &Arguments) -> Value {
    let line = match outcome {
        Outcome::Ready(image) => describe_image(number, &image, arguments),
        Outcome::Failed(error) => Err(error.into()),
        Outcome::Running => Err("the load has not ended".into()),
    };
    line.unwrap_or_else(|error| json!({ "ok": false, "error": error.to_string() }))
}

fn describe_image(number: usize, image: &Image, arguments: &Arguments) -> Result<Value, Failure> {
    let origin = image.origin().to_string();
    let mut line =
        json!({ "ok": true, "width": image.width(), "height": image.height(), "origin": origin });
    match image.animation() {
        _ if !arguments.frames => save(image, &number.to_string(), arguments)?,
        Some(animation) => {
            let mut delays = Vec::new();
            for (index, frame) in animation.frames().enumerate() {
                let frame = frame?;
                save(&frame.image, &format!("{number}.{index}"), arguments)?;
                delays.push((frame.delay.as_secs_f64() * 1000.0).round() as u64);
            }
            (line["delays_ms"], line["plays"]) = (json!(delays), json!(animation.plays().count()));
        }
        None => {
            save(image, &format!("{number}.0"), arguments)?;
            (line["delays_ms"], line["plays"]) = (json!([]), json!(1));
        }
    }
    Ok(line)
}

fn save(image: &Image, name: &str, arguments: &Arguments) -> Result<(), Failure> {
    let Some(folder) = &arguments.out else { return Ok(()) };
    let path = folder.join(format!("{name}.png"));
    let write = || -> Result<(), Failure> {
        std::fs::create_dir_all(folder)?;
        Ok(image::save_buffer(
            &path,
            image.pixels(),
            image.width(),
            image.height(),
            image::ColorType::Rgba8,
        )?)
    };
    write().map_err(|error| format!("{}: {error}", path.display()).into())
}
