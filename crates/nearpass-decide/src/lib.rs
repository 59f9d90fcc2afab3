//! Events, trends, survival and avoidance manoeuvres from Conjunction Data Messages.
