//! State and covariance at any instant, by interpolation, SGP4 or numerical propagation.
