//! The search against reference lists, against brute force and on cases with a known answer.

#![cfg(test)]

mod bounds;
mod brute_force;
mod cases;
mod catalogue;
mod invariance;
mod orbits;
mod population;
