//! The rules that only an OEM or a Starlink ephemeris has.

ccsds_syntax::declare_rules! {
    SEGMENT_STRUCTURE = "segment-structure", Fatal, "ODM 5.2",
        "An OEM has at least one segment. Each has its metadata between META_START and META_STOP, \
         at least one row, and any covariances between COVARIANCE_START and COVARIANCE_STOP.",
        "add the missing marker or rows; check that the file was not cut short";
    COVARIANCE_SECTION = "covariance-section", Error, "ODM 5.2.5",
        "A segment has at most one covariance section, after all its rows, and the epochs in it \
         rise. Matrices that are scattered or out of order are gathered and sorted.",
        "gather the matrices in one section at the end of the segment, in the order of time";
    ROW_SHAPE = "row-shape", Fatal, "ODM 5.2.4",
        "A row is an epoch and six numbers, or nine with accelerations.",
        "complete the row; check that the file was not cut short";
    COVARIANCE_SHAPE = "covariance-shape", Fatal, "ODM 5.2.5",
        "A covariance is an EPOCH, an optional COV_REF_FRAME, and six rows of one to six numbers.",
        "write the lower triangle, a row to a line";
    EPOCH_ORDER = "epoch-order", Fatal, "ODM 5.2.4, 5.2.5.7",
        "Within a segment the epochs of rows rise strictly, and no epoch has two covariances.",
        "sort the rows, and start a new segment where the orbit breaks";
    REPEATED_ROW = "repeated-row", Error, "ODM 5.2.4, 5.2.5.7",
        "An epoch comes once in a segment. A row or covariance that repeats the one before it is dropped.",
        "remove the repeat";
    REVERSED_SPAN = "reversed-span", Fatal, "ODM 5.2.3",
        "A span does not stop before it starts.",
        "correct the two times";
    OUTSIDE_SPAN = "outside-span", Error, "ODM 5.2.3",
        "The rows, covariances and useable times of a segment lie within START_TIME to STOP_TIME.",
        "widen the span, or correct the epoch";
    SPAN_NOT_COVERED = "span-not-covered", Error, "ODM 5.2.3",
        "The data of a segment reach both START_TIME and STOP_TIME. No state is made up where they do not.",
        "check that the file was not cut short, or narrow the span to the data";
    USEABLE_OVERLAP = "useable-overlap", Error, "ODM 5.2.4.4",
        "The useable span of a segment starts no earlier than that of the one before it stops.",
        "set USEABLE_START_TIME and USEABLE_STOP_TIME so that the spans share only an end";
    CHANGE_OF_OBJECT = "change-of-object", Fatal, "ODM 5.1.3",
        "All segments describe one object.",
        "give each object a message of its own";
    CHANGE_OF_TIME_SYSTEM = "change-of-time-system", Fatal, "ODM 5.2.4.5",
        "All segments share one time system.",
        "convert the epochs to one time system";
    MISSING_DEGREE = "missing-degree", Error, "ODM 5.2.3",
        "A segment that names an interpolation method gives its degree.",
        "add INTERPOLATION_DEGREE";
    TOO_FEW_ROWS = "too-few-rows", Error, "ODM 5.2.4.7",
        "A segment has the rows that its interpolation needs: one more than the degree, or half \
         as many for Hermite.",
        "add rows, or lower INTERPOLATION_DEGREE";
    ITC_LAYOUT = "itc-layout", Fatal, "",
        "A Starlink ephemeris has a header that ends with the covariance frame, then records of \
         one state line and three lines of seven covariance terms.",
        "fetch the file again";
    ITC_NAME = "itc-name", Warning, "",
        "Only the name of a Starlink ephemeris's file says which object it is about.",
        "keep the file's own name, MEME_<catalogue number>_<name>_...";
}
