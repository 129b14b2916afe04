mod exit;
mod faults;
mod format;
mod keeping;
mod slow_disk;
