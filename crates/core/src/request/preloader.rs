//! Preloading the rows that a list is about to show.

use std::collections::VecDeque;
use std::ops::Range;

use super::Request;
use crate::target::RequestHandle;

/// Loads the next rows of a list before they come into view, in the direction of the scroll.
///
/// Dropping it cancels its preloads.
///
/// ```
/// # use alight_core::{ListPreloader, RequestManager};
/// # fn scrolled(manager: &RequestManager, urls: &[String], preloader: &mut ListPreloader) {
/// preloader.on_scroll(20..30, urls.len(), |row| Some(manager.load(&urls[row]).size(300, 200)));
/// # }
/// ```
#[derive(Debug)]
pub struct ListPreloader {
    ahead: usize,
    first_visible: Option<usize>,
    is_forward: bool,
    /// The rows asked for since the direction last changed.
    asked: Range<usize>,
    preloads: VecDeque<RequestHandle>,
}

impl ListPreloader {
    /// A preloader that stays `ahead` rows in front.
    pub fn new(ahead: usize) -> Self {
        Self {
            ahead,
            first_visible: None,
            is_forward: true,
            asked: 0..0,
            preloads: VecDeque::new(),
        }
    }

    /// Says which of a list's `length` rows are visible. Calling it every frame is fine.
    ///
    /// `request` makes a row's request exactly as the row will, with its size. Rows for which it
    /// gives `None`, or a request with no size, are skipped. The default priority is `Low`.
    pub fn on_scroll(
        &mut self,
        visible: Range<usize>,
        length: usize,
        request: impl FnMut(usize) -> Option<Request>,
    ) {
        let is_forward = match self.first_visible.replace(visible.start) {
            Some(before) if before == visible.start => self.is_forward,
            before => before.is_none_or(|before| before < visible.start),
        };
        if std::mem::replace(&mut self.is_forward, is_forward) != is_forward {
            self.cancel();
        }
        let wanted = match is_forward {
            true => visible.end.min(length)..visible.end.saturating_add(self.ahead).min(length),
            false => {
                visible.start.saturating_sub(self.ahead).min(length)..visible.start.min(length)
            }
        };
        let asked = std::mem::replace(&mut self.asked, wanted.clone());
        let mut rows: Vec<usize> = wanted.filter(|row| !asked.contains(row)).collect();
        if !is_forward {
            rows.reverse();
        }
        rows.into_iter().filter_map(request).for_each(|request| self.preload(request));
    }

    /// Cancels the preloads and starts afresh, as when the list's content changes.
    pub fn reset(&mut self) {
        self.cancel();
        self.first_visible = None;
    }

    fn preload(&mut self, mut request: Request) {
        if request.options_mut().size.is_none() {
            return;
        }
        self.preloads.push_back(request.preload());
        // One more than `ahead`, so that the row now coming into view can still join its preload.
        if self.preloads.len() - 1 > self.ahead {
            self.preloads.pop_front().inspect(RequestHandle::cancel);
        }
    }

    fn cancel(&mut self) {
        self.asked = 0..0;
        self.preloads.drain(..).for_each(|preload| preload.cancel());
    }
}

impl Drop for ListPreloader {
    fn drop(&mut self) {
        self.cancel();
    }
}
