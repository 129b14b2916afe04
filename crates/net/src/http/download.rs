//! Moving a response's bytes into the body.

use std::future::poll_fn;
use std::task::Poll;

use alight_core::{Body, BodyInfo, Error, ErrorKind, Freshness};

use super::coding::{Codings, UnlabelledGzip};
use super::response::HttpResponse;
use super::resume::{self, Resume};

/// A successful response that fits what was asked for.
pub(super) struct Download {
    response: HttpResponse,
    codings: Codings,
    /// Of the whole body as sent, the part that was kept included.
    length: Option<u64>,
    resume: Option<Resume>,
}

impl Download {
    /// `None` if the response is a part that does not complete the body.
    pub(super) fn new(
        response: HttpResponse,
        resume: Option<Resume>,
    ) -> Result<Option<Self>, Error> {
        let codings = Codings::of(&response)?;
        if resume.is_some() && response.status != 206 && resume::lacks_start(&response) {
            return Ok(None);
        }
        let rest = resume.filter(|_| response.status == 206 && codings.is_identity());
        let rest = rest.and_then(|resume| Some((resume.check(&response)?, resume)));
        let (length, resume) = match (rest, response.status) {
            (Some((length, resume)), _) => (Some(length), Some(resume)),
            (None, 206) => match resume::whole_length(&response) {
                None => return Ok(None),
                length => (length, None),
            },
            (None, _) => (response.declared_length(), None),
        };
        Ok(Some(Self { response, codings, length, resume }))
    }

    /// What is known before the bytes. `settle` turns the response's own freshness into the one
    /// that the loader is told.
    pub(super) fn info(
        &self,
        url_hash: &str,
        mut freshness: Freshness,
        settle: impl FnOnce(&HttpResponse, Freshness) -> Freshness,
    ) -> BodyInfo {
        let mut info = BodyInfo::default();
        if let Some(resume) = &self.resume {
            resume.restrict(&mut freshness);
        }
        // The length and the offsets of a compressed body say nothing about the bytes that are kept.
        if self.codings.is_identity() {
            info.length = self.length;
            info.resume_token = resume::token(&self.response, url_hash, &freshness);
        }
        info.freshness = settle(&self.response, freshness);
        info
    }

    pub(super) async fn run(mut self, body: &mut Body, info: BodyInfo) -> Result<(), Error> {
        let limits = *body.limits();
        // The body checks any length that it is told, since it may need only some ranges.
        if info.length.is_none() {
            limits.check_body(self.length.unwrap_or(0))?;
        }
        let offset = self.resume.as_ref().map_or(0, |resume| resume.offset);
        let mut received = offset;
        let mut picture = UnlabelledGzip::new(received == 0);
        match &self.resume {
            Some(resume) if resume.is_in_body => {}
            Some(_) => body.resume(info)?,
            None => body.begin(info)?,
        }
        loop {
            let chunk = match self.response.body.chunk().await {
                Ok(Some(chunk)) => chunk,
                Ok(None) => break,
                Err(error) if error.kind() == ErrorKind::Network => {
                    return Err(self.truncated(received).with_cause(error));
                }
                Err(error) => return Err(error),
            };
            received += chunk.len() as u64;
            // A stream can also be endless without giving a byte.
            limits.check_body(received - offset)?;
            if self.length.is_some_and(|length| received > length) {
                // The kept bytes cannot be trusted either.
                body.begin(BodyInfo::default())?;
                let message = "the server sent more bytes than it declared";
                return Err(Error::new(ErrorKind::Network, message));
            }
            self.codings.push(&chunk, &mut |bytes| picture.push(bytes, body))?;
            yield_now().await;
        }
        if self.length.is_some_and(|length| received < length) {
            return Err(self.truncated(received));
        }
        if !self.codings.is_complete() || !picture.finish(body)? {
            let message = "the compressed body is truncated or damaged";
            return Err(Error::new(ErrorKind::Truncated, message).with_temporary(true));
        }
        Ok(())
    }

    fn truncated(&self, received: u64) -> Error {
        let of = self.length.map(|length| format!(" of {length}")).unwrap_or_default();
        let message =
            format!("the body is truncated: the connection ended after {received}{of} bytes");
        Error::new(ErrorKind::Truncated, message).with_temporary(true)
    }
}

/// On a fast network the next chunk is always there. Without this, the loader would get no turn in
/// which to cancel the download or make it rest.
async fn yield_now() {
    let mut has_yielded = false;
    poll_fn(|context| {
        if std::mem::replace(&mut has_yielded, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    })
    .await;
}
