mod budget;
mod damage;
mod entries;
mod folder;
mod open_files;
mod sharing;
#[cfg(unix)]
mod shortage;
