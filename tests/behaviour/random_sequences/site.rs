//! The server of the random test. A picture's colour tells which it is, and in which version.

use std::time::Duration;

use alight::testing::Reply;
use alight::{Freshness, Image};
use fastrand::Rng;
use image::codecs::gif::Repeat;

use crate::support::pictures::{gif, number, png};
use crate::support::screen::{Screen, url};

pub(super) const PICTURES: u8 = 6;
/// The highest version that leaves room in a byte for the test's last two.
const MOST_VERSIONS: u8 = u8::MAX / PICTURES - 3;

#[derive(Default)]
pub(super) struct Site {
    versions: [u8; PICTURES as usize],
    /// How often each picture's answer has changed, or its cache entries were removed.
    pub(super) changes: [u32; PICTURES as usize],
}

pub(super) fn picture_of(image: &Image) -> u8 {
    number(image) % PICTURES
}

pub(super) fn version_of(image: &Image) -> u8 {
    number(image) / PICTURES
}

/// How a version may be cached.
#[derive(Clone, Copy)]
pub(super) enum Caching {
    ForEver,
    NoCache,
    NoStore,
}

impl Site {
    /// Gives a picture a random answer, which is often a new version.
    pub(super) fn change(&mut self, picture: u8, rng: &mut Rng, screen: &Screen) {
        let index = usize::from(picture);
        if rng.bool() && self.versions[index] < MOST_VERSIONS {
            self.versions[index] += 1;
        }
        let reply = match rng.u8(..14) {
            0 => Reply::offline(),
            1 => Reply::status(404),
            2 => Reply::status(403),
            3 => Reply::bytes(png(picture, 16, 16)[..50].to_vec()),
            4 => Reply::bytes(b"<html>Sign in</html>".to_vec()),
            5 | 6 => Reply::hold(),
            7..=10 => self.reply(picture, Caching::NoCache),
            11 => self.reply(picture, Caching::NoStore),
            _ => self.reply(picture, Caching::ForEver),
        };
        self.changes[index] += 1;
        screen.fetcher.reply(url(picture), reply);
    }

    /// Serves a new version, and returns it.
    pub(super) fn publish(&mut self, picture: u8, caching: Caching, screen: &Screen) -> u8 {
        let index = usize::from(picture);
        self.versions[index] += 1;
        self.changes[index] += 1;
        screen.fetcher.reply(url(picture), self.reply(picture, caching));
        self.versions[index]
    }

    /// The last two pictures move, one of them for ever.
    fn reply(&self, picture: u8, caching: Caching) -> Reply {
        let colour = picture + PICTURES * self.versions[usize::from(picture)];
        let bytes = match picture {
            4 => gif(&[colour; 2], Duration::from_secs(2), None),
            5 => gif(&[colour; 2], Duration::from_secs(2), Some(Repeat::Infinite)),
            _ => png(colour, 16, 16),
        };
        let mut freshness = Freshness::default();
        freshness.validator = Some(colour.to_string());
        match caching {
            Caching::ForEver => {}
            Caching::NoCache => freshness.lifetime = Some(Duration::ZERO),
            Caching::NoStore => freshness.no_store = true,
        }
        Reply::with_freshness(bytes, freshness)
    }
}
