//! Which sources a page may reach.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use alight_core::{Error, ErrorKind, Request, RequestManager, Source};
use http::StatusCode;
use url::{Position, Url};

use super::response::Refusal;

/// The allowed origins and folders.
#[derive(Clone, Debug, Default)]
pub(super) struct Access {
    /// As browsers write them, and sorted, since they are part of the cache key.
    origins: Arc<[String]>,
    folders: Vec<Folder>,
}

/// A folder has two names if a link leads to it, and the page may use either.
#[derive(Clone, Debug)]
struct Folder {
    as_given: PathBuf,
    resolved: PathBuf,
}

impl Access {
    pub(super) fn allow_origin(&mut self, origin: &str) -> Result<(), Error> {
        let is_bare = |url: &Url| &url[Position::BeforePath..] == "/" && !origin.contains('*');
        let Some(url) = web_url(origin).filter(is_bare) else {
            let message = format!(
                "{} is not an origin: give a scheme and a host, as in https://cdn.example.org",
                Source::url(origin)
            );
            return Err(Error::new(ErrorKind::InvalidInput, message));
        };
        let mut origins = self.origins.to_vec();
        origins.push(url.origin().ascii_serialization());
        origins.sort();
        origins.dedup();
        self.origins = origins.into();
        Ok(())
    }

    pub(super) fn allow_folder(&mut self, folder: &Path) -> Result<(), Error> {
        let resolved = folder.canonicalize().ok().filter(|resolved| resolved.is_dir());
        let (Ok(as_given), Some(resolved)) = (std::path::absolute(folder), resolved) else {
            let message = format!("{} is not a folder that can be read", folder.display());
            return Err(Error::new(ErrorKind::NotFound, message));
        };
        self.folders.push(Folder { as_given, resolved });
        Ok(())
    }

    /// The load of what the page calls `text`. It reads the file system.
    pub(super) fn request(&self, manager: &RequestManager, text: &str) -> Result<Request, Refusal> {
        if let Some(path) = Source::parse(text).as_file() {
            return Ok(manager.load(self.resolve(path)?));
        }
        let is_allowed = |url: &Url| self.origins.contains(&url.origin().ascii_serialization());
        let url = web_url(text).filter(is_allowed).ok_or_else(forbidden)?;
        // The URL as it was checked, so that no other parser can find another host in it.
        Ok(manager.load(url.as_str()).within_origins(self.origins.clone()))
    }

    /// The name is judged before the system sees it. Merely resolving one tells whether a file exists,
    /// and on Windows it may call a server.
    fn resolve(&self, path: &Path) -> Result<PathBuf, Refusal> {
        let is_below = |folder: &Folder| {
            let rest = path.strip_prefix(&folder.as_given).or(path.strip_prefix(&folder.resolved));
            rest.is_ok_and(|rest| {
                rest.components().all(|part| matches!(part, Component::Normal(_)))
            })
        };
        if !self.folders.iter().any(is_below) {
            return Err(forbidden());
        }
        // A file that is missing behind a link must get the same answer as one that is there.
        let found = path.ancestors().find_map(|part| Some((part, part.canonicalize().ok()?)));
        let is_inside =
            |resolved: &Path| self.folders.iter().any(|own| resolved.starts_with(&own.resolved));
        match found.filter(|(_, resolved)| is_inside(resolved)) {
            Some((part, resolved)) if part == path => Ok(resolved),
            Some(_) => Err(Refusal::new(StatusCode::NOT_FOUND, "the file was not found")),
            None => Err(forbidden()),
        }
    }
}

/// An `http` or `https` URL without credentials.
fn web_url(text: &str) -> Option<Url> {
    Url::parse(text).ok().filter(|url| {
        matches!(url.scheme(), "http" | "https")
            && url.username().is_empty()
            && url.password().is_none()
    })
}

fn forbidden() -> Refusal {
    let message = "`src` is not within an origin or a folder that the application allows";
    Refusal::new(StatusCode::FORBIDDEN, message)
}
