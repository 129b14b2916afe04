//! An application's own type, standing in for a source.

use std::any::Any;

/// A model with its type erased, which can still be compared and named.
pub(crate) trait Model: Any + Send + Sync {
    fn equals(&self, other: &dyn Model) -> bool;
    fn type_name(&self) -> &'static str;
}

impl<T: Any + Send + Sync + PartialEq> Model for T {
    fn equals(&self, other: &dyn Model) -> bool {
        (other as &dyn Any).downcast_ref() == Some(self)
    }

    fn type_name(&self) -> &'static str {
        std::any::type_name::<T>()
    }
}
