//! Where pictures go, and how news of a request gets there.
//!
//! ```text
//! engine --notification--> Mailbox --dispatcher--> listeners --> Target, Slot or future
//!    ^                                                                |
//!    +---------------- Binding: clear, size, priority ----------------+
//! ```

mod binding;
mod callbacks;
mod control;
mod mailbox;
mod notification;
mod slot;
mod slot_state;

pub use binding::Binding;
pub use callbacks::{Target, TargetRef};
pub(crate) use control::{EngineControl, TargetId, TargetState};
pub use control::{RequestHandle, TargetSize, Visibility};
pub(crate) use mailbox::{Delivery, Mailbox};
pub(crate) use notification::{Failure, NoPicture, Notice, Notification, Recipient, RequestId};
pub use slot::Slot;
pub use slot_state::{Layers, SlotStatus};
