//! The rules that only a CDM has.

ccsds_syntax::declare_rules! {
    OBJECT_SECTIONS = "object-sections", Fatal, "CDM 3.4",
        "A CDM has two objects, opened by `OBJECT = OBJECT1` and `OBJECT = OBJECT2`.",
        "add or correct the OBJECT line; check that the file was not cut short";
    COVARIANCE_ROWS = "covariance-rows", Fatal, "CDM 5.2",
        "The drag, radiation and thrust rows of a covariance each come with all the rows before them.",
        "add the earlier rows, with zeros if they do not apply";
    DIFFERENT_FRAMES = "different-frames", Error, "CDM 3.4",
        "Both objects have the same REF_FRAME. Each state is read in its own.",
        "convert one state to the frame of the other";
    MISS_DISTANCE = "miss-distance", Error, "CDM 3.3",
        "MISS_DISTANCE is the distance between the two states, to within 1 % plus 2 m plus the \
         rounding of the printed numbers.",
        "give both states at TCA, in km, and MISS_DISTANCE in m";
}
