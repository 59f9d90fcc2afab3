//! Time scales, frames and Earth data, against ERFA and the IERS.
#![cfg(test)]

mod earth_data;
mod rotation;
mod time;
