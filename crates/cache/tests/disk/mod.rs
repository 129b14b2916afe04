mod budget;
mod damage;
mod entries;
mod folder;
mod sharing;
#[cfg(unix)]
mod shortage;
