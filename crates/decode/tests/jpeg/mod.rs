mod agreement;
mod damage;
mod early;
mod forms;
mod pictures;
mod scanners;
mod writer;
