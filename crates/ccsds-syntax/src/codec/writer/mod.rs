//! Writes KVN and XML.

pub(super) mod comments;
mod keywords;

use std::fmt::{Display, Write};

use quick_xml::escape::partial_escape;

use super::{Context, Format, Table, xml};
use crate::number::{KVN_DIGITS, write_real};
use crate::text::writable;
use crate::{Encoding, Epoch, Kind, Severity};

/// Why a message cannot be written so that it conforms.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cannot write {keyword}: {reason}")]
#[non_exhaustive]
pub struct WriteError {
    /// The keyword at fault.
    pub keyword: String,
    /// What is wrong with its value.
    pub reason: String,
}

impl WriteError {
    /// The error for one keyword.
    pub fn new(keyword: impl Into<String>, reason: impl Into<String>) -> WriteError {
        WriteError { keyword: keyword.into(), reason: reason.into() }
    }
}

/// One message as KVN or XML.
pub fn write_one<F: Format>(message: &F, encoding: Encoding) -> Result<String, WriteError> {
    let mut writer = Writer::new(encoding, false);
    writer.message(message);
    writer.finish()
}

/// Text in the making. The first error is held until [`Writer::finish`].
#[derive(Debug)]
pub struct Writer {
    out: String,
    encoding: Encoding,
    kind: Kind,
    /// The open XML elements, each with the offsets of its start tag and of its content.
    open: Vec<(&'static str, usize, usize)>,
    /// Comment lines of a block that has had no keyword yet.
    pending: String,
    /// Where further comments of the last block with keywords go, and at which depth.
    comments_end: (usize, usize),
    in_keywords: bool,
    error: Option<WriteError>,
}

impl Writer {
    /// A writer of XML if `encoding` says so, else of KVN. XML can have an `ndm` container.
    pub fn new(encoding: Encoding, container: bool) -> Writer {
        let mut writer = Writer {
            out: String::new(),
            encoding: if encoding == Encoding::Xml { encoding } else { Encoding::Kvn },
            kind: Kind::Ndm,
            open: Vec::new(),
            pending: String::new(),
            comments_end: (0, 0),
            in_keywords: false,
            error: None,
        };
        if writer.is_xml() {
            writer.out.push_str("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
            if container {
                writer.open_root("ndm", "");
            }
        }
        writer
    }

    /// Adds a message. One that a reader would refuse is an error.
    pub fn message<F: Format>(&mut self, message: &F) {
        let mut cx = Context::new("", Encoding::Json);
        message.check(&mut cx);
        let (kind, version) = (F::KIND.acronym(), if F::KIND == Kind::Cdm { "1.0" } else { "3.0" });
        if let Some(fault) =
            cx.into_diagnostics().into_iter().find(|found| found.severity == Severity::Fatal)
        {
            return self.fail(&format!("the {kind}"), fault.message);
        }
        self.kind = F::KIND;
        if self.is_xml() {
            self.open_root(
                F::KIND.name(),
                &format!(" id=\"CCSDS_{kind}_VERS\" version=\"{version}\""),
            );
        } else {
            self.blank_line();
            self.field(&format!("CCSDS_{kind}_VERS"), "", version);
        }
        message.write(self);
        self.close();
        if !self.pending.is_empty() {
            // Comments cannot end a KVN message, so they join those of the last block.
            self.out.insert_str(self.comments_end.0, &std::mem::take(&mut self.pending));
        }
        self.out.truncate(self.out.trim_end().len() + 1);
    }

    /// The text, or the first error.
    pub fn finish(mut self) -> Result<String, WriteError> {
        if !self.open.is_empty() {
            self.out.push_str("</ndm>\n");
        }
        self.error.map_or(Ok(self.out), Err)
    }

    /// Whether this is XML.
    pub fn is_xml(&self) -> bool {
        self.encoding == Encoding::Xml
    }

    /// Notes that the message cannot be written.
    pub fn fail(&mut self, keyword: &str, reason: impl Display) {
        self.error.get_or_insert_with(|| WriteError::new(keyword, reason.to_string()));
    }

    fn open_root(&mut self, name: &'static str, attributes: &str) {
        let namespace = if self.open.is_empty() {
            format!(" xmlns:xsi=\"{}\"", xml::INSTANCE)
        } else {
            String::new()
        };
        self.open_tag(name, &(namespace + attributes));
    }

    fn open_tag(&mut self, name: &'static str, attributes: &str) {
        let start = self.out.len();
        indent(&mut self.out, self.open.len());
        self.out.extend(["<", name, attributes, ">\n"]);
        self.open.push((name, start, self.out.len()));
    }

    /// Writes a block, or an XML element around blocks. An element that stays empty is left out.
    pub fn within(&mut self, element: &'static str, write: impl FnOnce(&mut Writer)) {
        self.in_keywords = false;
        if self.is_xml() {
            self.flush_comments();
            self.open_tag(element, "");
        }
        write(self);
        self.close();
    }

    fn close(&mut self) {
        if self.is_xml() {
            self.flush_comments();
            self.close_tag();
        }
        self.in_keywords = false;
    }

    fn close_tag(&mut self) {
        match self.open.pop() {
            Some((_, start, content)) if content == self.out.len() => self.out.truncate(start),
            Some((name, ..)) => {
                indent(&mut self.out, self.open.len());
                self.out.extend(["</", name, ">\n"]);
            }
            None => {}
        }
    }

    /// Writes a whole block.
    pub fn block<T>(&mut self, table: &Table<T>, block: &T) {
        self.blank_line();
        self.within(table.element, |out| out.keywords(table, block));
    }

    /// Writes a block that is optional or repeats.
    pub fn blocks<'b, T: 'b>(&mut self, table: &Table<T>, blocks: impl IntoIterator<Item = &'b T>) {
        for block in blocks {
            self.block(table, block);
        }
    }

    /// Adds comments to the current block.
    pub fn comments(&mut self, comments: &[String]) {
        for comment in comments {
            self.comment(comment);
        }
    }

    /// Adds a comment at the start of the current block, even once that has keywords.
    pub fn comment(&mut self, comment: &str) {
        let text = writable(comment, !self.is_xml());
        let text = text.trim_end();
        if self.is_xml() {
            indent(
                &mut self.pending,
                if self.in_keywords { self.comments_end.1 } else { self.open.len() },
            );
            self.pending.extend(["<COMMENT>", &partial_escape(text), "</COMMENT>\n"]);
        } else {
            comments::wrap(text, |[lead, piece, mark]| {
                let blank = if text.is_empty() { "" } else { " " };
                self.pending.extend(["COMMENT", blank, lead, piece, mark, "\n"]);
            });
        }
        if self.in_keywords {
            self.out.insert_str(self.comments_end.0, &self.pending);
            self.comments_end.0 += self.pending.len();
            self.pending.clear();
        }
    }

    /// Keeps, as a comment, a value that cannot stand under its keyword.
    pub fn remark(&mut self, keyword: &str, value: impl Display) {
        self.comment(&format!("{keyword} = {value}"));
    }

    fn flush_comments(&mut self) {
        self.out.push_str(&self.pending);
        self.pending.clear();
    }

    /// Ends the comments that open the block.
    fn start_keywords(&mut self) {
        if !self.in_keywords {
            self.flush_comments();
            self.comments_end = (self.out.len(), self.open.len());
            self.in_keywords = true;
        }
    }

    /// Writes a keyword with a value that is fit to write.
    pub fn field(&mut self, keyword: &str, unit: &str, value: &str) {
        self.start_keywords();
        if self.is_xml() {
            let [before, after] = if unit.is_empty() { ["", ""] } else { [" units=\"", "\""] };
            indent(&mut self.out, self.open.len());
            self.out.extend([
                "<",
                keyword,
                before,
                unit,
                after,
                ">",
                &partial_escape(value),
                "</",
                keyword,
                ">\n",
            ]);
        } else {
            let [before, after] = if unit.is_empty() { ["", ""] } else { [" [", "]"] };
            let equals = if value.is_empty() { " =" } else { " = " };
            self.out.push_str(keyword);
            self.out.extend(std::iter::repeat_n(
                ' ',
                self.keyword_width().saturating_sub(keyword.len()),
            ));
            self.out.extend([equals, value, before, unit, after, "\n"]);
        }
    }

    /// The length of the message's longest keyword, to which the others are padded.
    fn keyword_width(&self) -> usize {
        if self.kind == Kind::Cdm {
            "COLLISION_PROBABILITY_METHOD".len()
        } else {
            "INTERPOLATION_DEGREE".len()
        }
    }

    /// Writes a marker such as `META_START`, in KVN only.
    pub fn marker(&mut self, marker: &str) {
        if !self.is_xml() {
            self.out.extend([marker, "\n"]);
        }
    }

    /// Sets the next block apart, in KVN only.
    pub fn blank_line(&mut self) {
        // A CDM has none by custom.
        let wanted = !self.is_xml() && self.kind != Kind::Cdm;
        if wanted && !self.out.is_empty() && !self.out.ends_with("\n\n") {
            self.out.push('\n');
        }
    }

    /// Writes a KVN row of at most nine numbers.
    pub fn row(&mut self, epoch: Option<Epoch>, numbers: impl IntoIterator<Item = f64>) {
        self.start_keywords();
        if let Some(epoch) = epoch {
            let _ = write!(self.out, "{epoch} ");
        }
        for number in numbers {
            if !number.is_finite() {
                return self.fail("a row", format_args!("{number} is not a finite number"));
            }
            write_real(&mut self.out, number, KVN_DIGITS);
            self.out.push(' ');
        }
        self.out.pop();
        self.out.push('\n');
    }
}

fn indent(out: &mut String, depth: usize) {
    out.extend(std::iter::repeat_n("  ", depth));
}
