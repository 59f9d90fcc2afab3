//! Read, check and write CCSDS Conjunction Data Messages.
