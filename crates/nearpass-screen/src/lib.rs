//! Every close approach among trajectories.
