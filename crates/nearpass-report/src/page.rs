//! What every page has around its content, and how pages lead to each other.

use std::collections::HashSet;

use askama::Template;

/// Forbids every script and request, should a name from a message ever escape its text.
pub const CONTENT_SECURITY_POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; form-action 'self'; base-uri 'none'";

/// A page could not be put together.
#[derive(Debug, thiserror::Error)]
#[error("cannot write the page: {0}")]
pub struct RenderError(askama::Error);

#[derive(Template)]
#[template(path = "page.html")]
pub(crate) struct Page<'a, T: Template> {
    pub(crate) title: &'a str,
    /// In UTC.
    pub(crate) now: String,
    /// The way from this page to the first, if it is a server's.
    pub(crate) root: Option<&'static str>,
    /// Whether it loads itself again every minute.
    pub(crate) refreshes: bool,
    pub(crate) content: T,
}

impl<T: Template> Page<'_, T> {
    pub(crate) fn html(&self) -> Result<String, RenderError> {
        // Escaping stops markup; these could still hide text, or reorder the numbers beside it.
        let is_unseen = |character: char| {
            matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
                || (character.is_control() && character != '\n')
        };
        Ok(self.render().map_err(RenderError)?.replace(is_unseen, "\u{fffd}"))
    }
}

/// Where the page of an event is.
pub(crate) enum Links<'a> {
    /// In the same file, for the events with these ids.
    Within(HashSet<&'a str>),
    /// On a server.
    Served,
}

impl Links<'_> {
    pub(crate) fn event(&self, id: &str) -> Option<String> {
        match self {
            Links::Within(ids) => ids.contains(id).then(|| format!("#event-{id}")),
            Links::Served => Some(format!("events/{id}")),
        }
    }

    /// Where a CDM can be downloaded, from the page of its event.
    pub(crate) fn cdm(&self, id: &str) -> Option<String> {
        matches!(self, Links::Served).then(|| format!("../cdms/{id}"))
    }
}
