//! The disk cache. `docs/disk-format.md` describes its format.
//!
//! ```text
//! get ──────────► key file ──► blob (cacache)        no lock; both are checked by hash
//! put, remove ──► ledger (lock, bytes used) ──► evict from the queue ──► blob, then key file
//!                    │ damaged or left open              │ used up
//!                    └───────────────► survey ◄──────────┘
//! ```
//!
//! The files are the only truth, and a key file's modification time is its last use. The ledger and
//! the queue only spare work: a survey of the folder makes both anew.
//!
//! cacache stores and verifies the blobs. Its index is not used, since that only grows, cannot list
//! one source's entries, and has no place for the time of use.

mod blob;
mod folder_cache;
mod key_file;
mod layout;
mod ledger;
mod open_files;
mod queue;
mod space;
mod survey;
mod writer;

pub use folder_cache::FolderCache;
