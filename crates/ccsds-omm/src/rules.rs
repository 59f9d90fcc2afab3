//! The rules that only an OMM or a two-line element set has.

ccsds_syntax::declare_rules! {
    TLE_CONVENTIONS = "tle-conventions", Error, "ODM 4.2.4.6",
        "Elements of the SGP family are about the Earth, in TEME and UTC, with a mean motion and a \
         catalogue number.",
        "state the elements as their theory defines them, or name their real theory";
    TLE_LAYOUT = "tle-layout", Fatal, "",
        "An element set has lines 1 and 2, of 69 columns each and for one object, with every field \
         in its columns.",
        "fetch the set again, or as an OMM; do not let an editor change its blanks";
    TLE_CHECKSUM = "tle-checksum", Fatal, "",
        "Column 69 is the sum of the line's digits, with 1 for each minus sign, modulo 10.",
        "fetch the set again: it was changed or damaged";
    TLE_STRAY_TEXT = "tle-stray-text", Error, "",
        "A file of element sets holds only their lines, each pair after at most one title. Other \
         text is passed over.",
        "remove the line, or check that the file was not cut short";
}
