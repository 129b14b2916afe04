//! The process-wide loader.

use std::cell::Cell;
use std::sync::OnceLock;

use alight_core::{Error, ErrorKind, Lifecycle, RequestManager};
use parking_lot::Mutex;

use crate::builder::Builder;
use crate::loader::Alight;

static INSTANCE: OnceLock<Alight> = OnceLock::new();
/// Held while the instance is built, so that other threads wait for it instead of building another.
static SET_UP: Mutex<()> = Mutex::new(());

thread_local! {
    static IS_SETTING_UP: Cell<bool> = const { Cell::new(false) };
}

/// The manager of `host` in the process-wide loader.
///
/// If that loader cannot be had (see [`global`]), every load of the manager fails with the reason.
pub fn with(host: &(impl Lifecycle + ?Sized)) -> RequestManager {
    global()
        .map_or_else(|error| RequestManager::failed(host.id(), error), |alight| alight.with(host))
}

/// The process-wide loader. Unless [`init`] came first, it is built now with the defaults and a disk
/// cache in the user's cache folder, under the name of the executable.
///
/// # Errors
/// If it cannot be built, or is asked for by its own set-up, as from a module.
pub fn global() -> Result<&'static Alight, Error> {
    match INSTANCE.get() {
        Some(alight) => Ok(alight),
        None => set_up(default_builder).map(|(alight, _)| alight),
    }
}

/// Builds the process-wide loader. Call it once, before the first [`with`].
///
/// # Errors
/// If the loader exists already or cannot be built.
pub fn init(builder: Builder) -> Result<&'static Alight, Error> {
    match set_up(|| builder)? {
        (alight, true) => Ok(alight),
        (_, false) => {
            let message =
                "the process-wide loader exists already; call `init` once, before the first `with`";
            Err(Error::new(ErrorKind::InvalidInput, message))
        }
    }
}

/// The instance, and whether this call built it.
fn set_up(builder: impl FnOnce() -> Builder) -> Result<(&'static Alight, bool), Error> {
    struct SettingUp;
    impl Drop for SettingUp {
        fn drop(&mut self) {
            IS_SETTING_UP.set(false);
        }
    }

    if IS_SETTING_UP.replace(true) {
        return Err(Error::new(
            ErrorKind::InvalidInput,
            "the process-wide loader was used during its own set-up",
        ));
    }
    let _guards = (SettingUp, SET_UP.lock());
    if let Some(alight) = INSTANCE.get() {
        return Ok((alight, false));
    }
    let alight = builder().build()?;
    Ok((INSTANCE.get_or_init(|| alight), true))
}

fn default_builder() -> Builder {
    #[cfg(feature = "disk-cache")]
    {
        use etcetera::base_strategy::{BaseStrategy, choose_native_strategy};

        if let (Ok(folders), Ok(executable)) = (choose_native_strategy(), std::env::current_exe())
            && let Some(name) = executable.file_stem()
        {
            return Alight::builder().disk_cache_dir(folders.cache_dir().join(name));
        }
    }
    Alight::builder()
}
