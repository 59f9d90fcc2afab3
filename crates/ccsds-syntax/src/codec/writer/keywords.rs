//! Makes each value of a block conform. What has to change is kept in a comment.

use std::collections::HashSet;

use quick_xml::escape::{escape, partial_escape};

use super::{Writer, indent};
use crate::codec::kvn::LINE_LENGTH;
use crate::codec::table::Need;
use crate::codec::{Range, Spec, Style, Table, Value};
use crate::number::{KVN_DIGITS, write_real};
use crate::odm::UserDefined;
use crate::text::{is_designator, is_identifier_char, is_keyword_byte, writable};
use crate::{Encoding, Kind};

impl Writer {
    /// Writes the comments and keywords of a table into the current block.
    pub fn keywords<T>(&mut self, table: &Table<T>, block: &T) {
        if let Some(access) = &table.comments {
            self.comments((access.get)(block));
        }
        let value = |at: usize| (table.fields[at].get)(block).get(table.specs[at].index);
        let is_whole = |element| {
            (0..table.specs.len())
                .all(|at| table.specs[at].nested != element || value(at).is_some())
        };
        let mut nested = None;
        for (at, spec) in table.specs.iter().enumerate() {
            if let Some(need) = spec.alternative {
                let given = [at - 1, at].into_iter().filter_map(value).count();
                if given == 2 || (given == 0 && need == Need::Mandatory) {
                    self.fail(
                        spec.name,
                        format_args!("give either it or {}", table.specs[at - 1].name),
                    );
                }
            }
            let Some(value) = value(at) else { continue };
            if self.is_xml() && spec.nested != nested {
                // The schema wants all the keywords of a nested element, or none.
                if spec.nested.is_some() && !is_whole(spec.nested) {
                    self.set_aside(spec, &value);
                    continue;
                }
                self.nest(&mut nested, spec.nested);
            }
            self.value(spec, &value);
        }
        self.nest(&mut nested, None);
    }

    /// Writes the keywords of a block that had to be mended, keeping the original values that changed.
    pub fn mended_keywords<T>(&mut self, table: &Table<T>, original: &T, mended: &T) {
        self.keywords(table, mended);
        for (spec, field) in table.specs.iter().zip(&table.fields) {
            let [before, after] =
                [original, mended].map(|block| (field.get)(block).get(spec.index));
            if let Some(before) = before.filter(|before| Some(before) != after.as_ref()) {
                self.set_aside(spec, &before);
            }
        }
    }

    fn nest(&mut self, current: &mut Option<&'static str>, next: Option<&'static str>) {
        if std::mem::replace(current, next).is_some() {
            self.close_tag();
        }
        if let Some(element) = next {
            self.open_tag(element, "");
        }
    }

    fn value(&mut self, spec: &Spec, value: &Value<'_>) {
        match *value {
            Value::Real(real) => self.real(spec, real),
            Value::Integer(integer) if !spec.range.allows(integer.into(), self.encoding) => {
                self.set_aside(spec, value)
            }
            Value::Integer(_) | Value::Epoch(_) => self.field(spec.name, "", &value.to_string()),
            Value::Text(ref text) => self.text(spec, text),
        }
    }

    fn set_aside(&mut self, spec: &Spec, value: &Value<'_>) {
        match spec.unit {
            "" => self.remark(spec.name, value),
            unit => self.remark(spec.name, format_args!("{value} [{unit}]")),
        }
    }

    fn real(&mut self, spec: &Spec, mut real: f64) {
        if !real.is_finite() {
            return self.fail(spec.name, format_args!("{real} is not a finite number"));
        }
        if !spec.range.allows(real, self.encoding) {
            match spec.range {
                Range::Angle => real %= 360.0,
                _ if spec.need == Need::Optional => {
                    return self.set_aside(spec, &Value::Real(real));
                }
                range if range.allows(real, Encoding::Xml) => {}
                range => {
                    return self
                        .fail(spec.name, format_args!("it is {real:?}, but should be {range}"));
                }
            }
        }
        let mut text = String::with_capacity(24);
        write_real(&mut text, real, if self.is_xml() { usize::MAX } else { KVN_DIGITS });
        // Units are optional in an OEM's XML, and would double its size.
        self.field(spec.name, if self.kind == Kind::Oem { "" } else { spec.unit }, &text);
    }

    fn text(&mut self, spec: &Spec, text: &str) {
        let is_identifier = matches!(spec.style, Style::Identifier | Style::Designator);
        let plain = writable(text, !self.is_xml() || is_identifier);
        let plain = plain.trim();
        if plain.is_empty() {
            return match spec.need {
                Need::Optional => (),
                Need::Mandatory if spec.style == Style::Normative => {
                    self.fail(spec.name, "it is empty")
                }
                Need::Mandatory | Need::Expected => self.field(spec.name, "", "UNKNOWN"),
            };
        }
        let mut fit = match spec.style {
            Style::Designator if !is_designator(plain) => "UNKNOWN".to_owned(),
            Style::Identifier => plain.replace(|c| !is_identifier_char(c), "_"),
            _ => plain.to_owned(),
        };
        if self.kind == Kind::Cdm || spec.style == Style::Normative {
            fit.make_ascii_uppercase();
        }
        let fit = self.within_line(spec.name, &fit);
        if fit != plain {
            self.remark(spec.name, plain);
        }
        self.field(spec.name, "", fit);
    }

    /// As much of a value as a KVN line has room for.
    fn within_line<'t>(&self, keyword: &str, value: &'t str) -> &'t str {
        let room =
            LINE_LENGTH.saturating_sub(self.keyword_width().max(keyword.len()) + " = ".len());
        if self.is_xml() { value } else { value[..value.floor_char_boundary(room)].trim_end() }
    }

    /// Writes the block of `USER_DEFINED_` keywords.
    pub fn user_defined(&mut self, block: &UserDefined) {
        self.blank_line();
        self.within("userDefinedParameters", |out| {
            out.comments(&block.comments);
            let mut written = HashSet::new();
            for (name, value) in &block.parameters {
                let [name, value] = [name, value].map(|text| writable(text, !out.is_xml()));
                if out.is_xml() {
                    out.user_element(name.trim(), value.trim());
                } else {
                    out.user_line(name.trim(), value.trim(), &mut written);
                }
            }
        });
    }

    fn user_element(&mut self, name: &str, value: &str) {
        self.start_keywords();
        indent(&mut self.out, self.open.len());
        let (name, value) = (escape(name), partial_escape(value));
        self.out.extend(["<USER_DEFINED parameter=\"", &name, "\">", &value, "</USER_DEFINED>\n"]);
    }

    fn user_line(&mut self, name: &str, value: &str, written: &mut HashSet<String>) {
        let name = name.to_ascii_uppercase().replace(|c| !is_keyword_byte(c as u8), "_");
        let keyword = format!("USER_DEFINED_{name}");
        let fits =
            keyword.len() + " =".len() <= LINE_LENGTH && self.within_line(&keyword, value) == value;
        if fits && written.insert(name) {
            self.field(&keyword, "", value);
        } else {
            self.remark(&keyword, value);
        }
    }
}
