mod budget;
mod damage;
mod entries;
mod folder;
mod sharing;
