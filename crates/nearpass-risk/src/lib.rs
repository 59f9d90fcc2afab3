//! Collision probability, its bounds, consequence and decision criteria.
