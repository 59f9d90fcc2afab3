//! Checks namespaces. Reading does not depend on them, so their scopes are not kept.

use std::borrow::Cow;
use std::collections::HashMap;

use crate::codec::{Context, Quoted};
use crate::{Span, rules};

const SCHEMAS: [&str; 2] =
    ["urn:ccsds:schema:ndmxml", "urn:ccsds:recommendation:navigation:schema:ndmxml"];

/// The namespace of `xsi:` attributes.
pub(in crate::codec) const INSTANCE: &str = "http://www.w3.org/2001/XMLSchema-instance";

/// The declared prefixes, each with its address until that has been checked.
#[derive(Debug, Default)]
pub(super) struct Namespaces<'a>(HashMap<&'a str, Option<Cow<'a, str>>>);

impl<'a> Namespaces<'a> {
    pub(super) fn declare(&mut self, prefix: &'a str, address: Cow<'a, str>) {
        self.0.insert(prefix, Some(address));
    }

    pub(super) fn check_default(address: &str, span: Span, cx: &mut Context<'_>) {
        if !address.is_empty() && !SCHEMAS.contains(&address) {
            cx.report(
                &rules::XML_NAMESPACE,
                span,
                format_args!("no schema has the namespace {}", Quoted(address)),
            );
        }
    }

    pub(super) fn check_element(&mut self, prefix: &'a str, cx: &mut Context<'_>) {
        self.check(prefix, &SCHEMAS, cx);
    }

    pub(super) fn check_attribute(&mut self, prefix: &'a str, cx: &mut Context<'_>) {
        self.check(prefix, &[INSTANCE], cx);
    }

    /// Reports a prefix at its first use.
    fn check(&mut self, prefix: &'a str, allowed: &[&str], cx: &mut Context<'_>) {
        let fault = match self.0.insert(prefix, None) {
            None => "is not declared".to_owned(),
            Some(Some(address)) if !allowed.contains(&&*address) => {
                format!("stands for {}", Quoted(&address))
            }
            Some(_) => return,
        };
        cx.report(
            &rules::XML_NAMESPACE,
            cx.span(prefix),
            format_args!("the prefix {} {fault}", Quoted(prefix)),
        );
    }
}
