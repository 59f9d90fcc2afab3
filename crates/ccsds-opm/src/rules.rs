//! The rules that only an OPM has.

ccsds_syntax::declare_rules! {
    MANEUVER_WITHOUT_MASS = "maneuver-without-mass", Error, "ODM 3.2.4.9",
        "An OPM with a manoeuvre states the spacecraft's mass.",
        "add MASS";
    SPACECRAFT_INCOMPLETE = "spacecraft-incomplete", Error, "ODM 3.2.4",
        "In version 1.0 the mass, both areas and both coefficients are mandatory.",
        "add the missing keywords, or raise the version";
}
