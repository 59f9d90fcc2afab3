//! The rules that all messages share.
//!
//! Clauses are those of the ODM (CCSDS 502.0-B-3), the CDM (508.0-B-1) and NDM/XML (505.0-B-3).

/// Declares rules as constants, each documented by its explanation, and `ALL`, their list.
#[doc(hidden)]
#[macro_export]
macro_rules! declare_rules {
    ($($name:ident = $id:literal, $severity:ident, $clause:literal, $explanation:literal, $help:literal;)*) => {
        $(
            #[doc = $explanation]
            pub const $name: $crate::Rule = $crate::Rule {
                id: $id,
                severity: $crate::Severity::$severity,
                clause: $clause,
                explanation: $explanation,
                help: $help,
            };
        )*

        /// Every rule of this module.
        pub const ALL: &[$crate::Rule] = &[$($name),*];
    };
}

declare_rules! {
    NOT_TEXT = "not-text", Fatal, "",
        "An input is text, or text packed with gzip.",
        "unpack or export the file as plain text";
    SIZE_LIMIT = "size-limit", Fatal, "",
        "An input keeps within the limits on its size, the length of a line and the depth of XML.",
        "split the input";
    UNKNOWN_FORMAT = "unknown-format", Fatal, "",
        "An input holds at least one message, in an encoding that can be told from its content.",
        "check that the download succeeded and that this is the intended file";
    UNSUPPORTED_MESSAGE = "unsupported-message", Fatal, "",
        "Only OEM, OPM, OMM and CDM are read. Other navigation messages are refused, sound or not.",
        "export the data as an OEM, OPM, OMM or CDM";
    UNKNOWN_VERSION = "unknown-version", Fatal, "ODM 7.9; CDM 3.2",
        "The version is 1.0, 2.0 or 3.0 for an OEM or OPM, 2.0 or 3.0 for an OMM, and 1.0 for a CDM.",
        "state the version that the message follows";
    VERSION_FORM = "version-form", Error, "ODM 7.9; CDM 3.2",
        "A version has the form x.y.",
        "write the version as 3.0, or 1.0 for a CDM";
    DRAFT_VERSION = "draft-version", Error, "CDM 3.2",
        "CDM 2.0 is a draft. Its 1.0 keywords are read, and the others are kept as they are.",
        "send version 1.0, with the other items in comments";
    LATER_VERSION = "later-version", Error, "ODM 7.9; CDM 6.3.1",
        "A message uses only what its own version has. Items of a later version are read all the same.",
        "raise the version, or leave the item out";
    TRUNCATED = "truncated", Fatal, "",
        "An input does not end within a number, a record or an element.",
        "fetch the file again; if it is whole, end its last line";
    TEXT_ENCODING = "text-encoding", Error, "ODM 7.3; CDM 6.2",
        "KVN is ASCII and XML is UTF-8, with no byte-order mark.",
        "save the file as UTF-8 without a byte-order mark";
    CODE_PAGE = "code-page", Warning, "",
        "Text that is not UTF-8 or UTF-16 is read as Latin-1. In another code page its names and \
         comments are garbled; its numbers are not.",
        "save the file as UTF-8";
    CHARACTER_SET = "character-set", Error, "ODM 7.3; CDM 6.2",
        "KVN holds only printable ASCII and blanks. A tab is read as a blank, a typeset dash as a hyphen.",
        "replace the character with plain ASCII";
    LINE_LENGTH = "line-length", Error, "ODM 7.3; CDM 6.2",
        "A KVN line has at most 254 characters, or 78 in an OPM of version 1.0.",
        "split the comment, or shorten the value";
    LINE_SYNTAX = "line-syntax", Fatal, "ODM 7.4; CDM 6.3.1",
        "A KVN line is `KEYWORD = value`, a comment, or a marker or row of an OEM.",
        "add the missing `=`, or start the line with COMMENT";
    SEVERAL_MESSAGES = "several-messages", Error, "ODM 7.3; CDM 6.2",
        "A file holds one message, or one `ndm` container. Messages that follow each other are all read.",
        "give each message a file, or put them in an XML `ndm` container";
    STRAY_MARKER = "stray-marker", Error, "ODM 7.4; CDM 6.3.1",
        "Only an OEM has markers such as META_START. Elsewhere they are passed over.",
        "remove the line";
    COMMENT_PLACE = "comment-place", Error, "ODM 7.8; CDM 6.3",
        "Comments stand only at the start of a block. A misplaced one is kept with the nearest block.",
        "move the comment to the start of its block";
    COMMENT_FORM = "comment-form", Error, "ODM 7.8; CDM 6.3",
        "A blank follows COMMENT.",
        "write `COMMENT text`";
    COMMENT_EQUALS = "comment-equals", Warning, "ODM 7.8; CDM 6.3",
        "COMMENT takes no `=`. One that stands before the text is dropped.",
        "write `COMMENT text`";
    KEYWORD_CASE = "keyword-case", Error, "ODM 7.4; CDM 6.3.1",
        "Keywords are in upper case.",
        "write the keyword in upper case";
    UNKNOWN_KEYWORD = "unknown-keyword", Fatal, "ODM 7.4; CDM 6.3.1",
        "Only the keywords of the message's own list are used, each in its part of the message.",
        "correct the spelling, or put the item in a comment";
    KEYWORD_ORDER = "keyword-order", Error, "ODM 7.4; CDM 6.3.1",
        "Keywords keep the order of the standard's tables.",
        "move the keyword to its place";
    REPEATED_KEYWORD = "repeated-keyword", Error, "ODM 7.4; CDM 6.3.1",
        "A keyword comes once in its block. A repeat with the same value is passed over.",
        "remove the repeat";
    CONFLICTING_VALUES = "conflicting-values", Fatal, "ODM 7.4; CDM 6.3.1",
        "A keyword has one value, and of two alternatives only one is given.",
        "remove the one that is wrong";
    MISSING_KEYWORD = "missing-keyword", Fatal, "ODM 7.5; CDM 6.3.2",
        "Every mandatory keyword is present and has a value. A block that is optional comes whole.",
        "add the keyword and its value";
    EMPTY_VALUE = "empty-value", Error, "ODM 7.5; CDM 6.3.2",
        "A keyword has a value. An optional one that is empty or NaN is read as absent, as are an \
         empty CREATION_DATE, ORIGINATOR and OBJECT_ID.",
        "give a value, or leave an optional keyword out";
    PARTIAL_VECTOR = "partial-vector", Warning, "CDM 3.3",
        "The components of an optional vector come together. Lone ones are kept as comments.",
        "give all three components";
    BAD_NUMBER = "bad-number", Fatal, "ODM 7.5; CDM 6.3.2",
        "A number is finite and decimal, with a point and no inner blanks. An integer has no fraction.",
        "write the number as 12, -1.5 or 1.5E-3";
    NUMBER_FORM = "number-form", Error, "ODM 7.5; CDM 6.3.2",
        "In KVN a number has at most 16 digits and a digit on both sides of its point. A mantissa \
         has one digit before the point, and E marks the exponent.",
        "write the number as 0.5 or 5.0E-1, with at most 16 digits";
    OUT_OF_RANGE = "out-of-range", Error, "NDM/XML schemas",
        "A value lies in the range that the standard or its schema gives. It is read as it stands.",
        "correct the value, or leave an optional keyword out";
    BAD_EPOCH = "bad-epoch", Fatal, "ODM 7.5.10; CDM 6.3.2.6",
        "An epoch is a date and time that exist, as YYYY-MM-DDThh:mm:ss.f or YYYY-DDDThh:mm:ss.f.",
        "write the epoch as 2026-03-01T12:00:00.000";
    EPOCH_FORM = "epoch-form", Error, "ODM 7.5.10; CDM 6.3.2.6",
        "An epoch has capital letters, no zone but an optional Z, and digits after any point.",
        "write the epoch as 2026-03-01T12:00:00.000";
    WRONG_UNIT = "wrong-unit", Fatal, "ODM 7.7; CDM 6.3.3",
        "A unit has the dimension of its keyword.",
        "give the value in the standard's unit";
    UNIT_FORM = "unit-form", Error, "ODM 7.7; CDM 6.3.3",
        "A unit is the standard's own, spelt as there, after a blank. Another unit of the same \
         dimension is converted.",
        "give the value in the standard's unit, as in `X = 6503.5 [km]`";
    MISSING_UNIT = "missing-unit", Error, "CDM 6.3.3",
        "A CDM shows its units. Without one, the standard's is assumed.",
        "add the unit";
    VALUE_CASE = "value-case", Error, "ODM 7.5; CDM 6.3.2",
        "Text in a CDM is in upper case. In an ODM the names of centres, frames, time systems and \
         methods do not mix cases, nor does any text in KVN of version 2.0.",
        "write the value in upper case";
    UNLISTED_VALUE = "unlisted-value", Error, "CDM 3.3, 3.4",
        "A keyword with a closed list takes a value of that list. A common synonym is understood, \
         and another value of an optional keyword is kept as a comment.",
        "use a listed value";
    UNKNOWN_VALUE = "unknown-value", Fatal, "CDM 3.4",
        "A mandatory keyword with a closed list has a value that can be understood.",
        "use a listed value";
    IDENTIFIER_FORM = "identifier-form", Error, "CDM 3.4, 5.2.9",
        "The identifiers of a CDM hold only letters, digits, `_` and `-`, and an international \
         designator is YYYY-NNNP{PP} or UNKNOWN.",
        "replace the other characters, or write UNKNOWN for a designator";
    TEME_OUTSIDE_OMM = "teme-outside-omm", Error, "ODM 4.2.4.9",
        "TEME is allowed only in an OMM that was made from a two-line element set.",
        "convert the states to another frame, such as GCRF or EME2000";
    XML_SYNTAX = "xml-syntax", Fatal, "XML 1.0",
        "XML is well formed, and has no document type and no entities but the five predefined ones.",
        "mend the markup, and write `&` as `&amp;` and `<` as `&lt;`";
    XML_DECLARATION = "xml-declaration", Error, "NDM/XML 4.2",
        "An XML message starts with a declaration.",
        "start with <?xml version=\"1.0\" encoding=\"UTF-8\"?>";
    XML_NAMESPACE = "xml-namespace", Error, "NDM/XML 4.3",
        "Elements are in no namespace or in that of the schemas, and every prefix is declared. \
         They are read by their local names.",
        "use urn:ccsds:schema:ndmxml, and http://www.w3.org/2001/XMLSchema-instance for xsi";
    XML_STRUCTURE = "xml-structure", Error, "NDM/XML schemas",
        "Elements nest as the schema says, and have only its attributes.",
        "move or remove the element or attribute";
    JSON_SYNTAX = "json-syntax", Fatal, "RFC 8259",
        "JSON is well formed, and holds flat records of keywords or messages as their schema says.",
        "mend the JSON at this place";
    CSV_SYNTAX = "csv-syntax", Fatal, "RFC 4180",
        "A table has a header that names each column once, and rows that fit it.",
        "mend the row, and quote any cell that holds the delimiter";
}
