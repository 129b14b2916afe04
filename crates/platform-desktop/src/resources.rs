//! The memory and the folder that an application may use.

use std::path::PathBuf;

use alight_core::{Device, Error, ErrorKind};
use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};

/// The default [`Device`] with the RAM that is available now, if the system tells.
pub fn device() -> Device {
    let mut system = sysinfo::System::new();
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    let mut device = Device::default();
    if let available @ 1.. = system.available_memory() {
        let container = system.cgroup_limits().map_or(u64::MAX, |limits| limits.total_memory);
        device.available_memory = available.min(container);
    }
    device
}

/// The folder named `app_id`, such as `"org.example.Viewer"`, in the user's cache folder:
/// `$XDG_CACHE_HOME` or `~/.cache` on Linux, `~/Library/Caches` on macOS, and `%LOCALAPPDATA%` on
/// Windows. It is not created.
///
/// # Errors
/// [`ErrorKind::InvalidInput`] unless `app_id` can name one folder on all three systems, and
/// [`ErrorKind::NotFound`] if the user has no home folder.
pub fn cache_dir(app_id: &str) -> Result<PathBuf, Error> {
    let is_allowed = |letter: char| letter.is_alphanumeric() || ".-_ ".contains(letter);
    if !app_id.chars().all(is_allowed) || !app_id.ends_with(char::is_alphanumeric) {
        let message = format!(
            "the application id {app_id:?} cannot name a folder: use letters, digits, spaces, \
             '.', '-' and '_', and end with a letter or a digit"
        );
        return Err(Error::new(ErrorKind::InvalidInput, message));
    }
    let folders = choose_native_strategy().map_err(|cause| {
        Error::new(ErrorKind::NotFound, "the user has no home folder").with_cause(cause)
    })?;
    Ok(folders.cache_dir().join(app_id))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_application_id_names_one_folder_in_the_users_cache() {
        let folder = cache_dir("org.example.Viewer").unwrap();
        assert!(folder.is_absolute() && folder.ends_with("org.example.Viewer"));
        for id in ["", ".", "..", "../up", "/etc", r"a\b", "c:d", "dot."] {
            assert_eq!(cache_dir(id).unwrap_err().kind(), ErrorKind::InvalidInput, "{id}");
        }
    }

    #[test]
    fn the_device_has_the_systems_memory() {
        assert_ne!(device().available_memory, Device::default().available_memory);
    }
}
