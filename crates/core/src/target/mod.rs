//! Where pictures go, and how news of a request gets there.
//!
//! ```text
//! engine --letter--> Mailbox --dispatcher--> listeners --> Target, Slot or future
//!    ^                                                          |
//!    +------------- Binding: clear, size, priority -------------+
//! ```

mod binding;
mod callbacks;
mod control;
mod letter;
mod mailbox;
mod slot;
mod slot_state;

pub use binding::Binding;
pub use callbacks::{Target, TargetRef};
pub(crate) use control::{Control, Seat, View};
pub use control::{RequestHandle, TargetSize, Visibility};
pub(crate) use letter::{Letter, Notice, Recipient, RequestId};
pub(crate) use mailbox::{Mailbox, Route};
pub use slot::Slot;
pub use slot_state::{Layers, SlotStatus};
