//! HTML that names and comments can enter only as text.
//!
//! Tags and the names of attributes are `&'static str`, and every other string is escaped.

pub mod math;

use super::prose::{Inline, styled};

pub fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

#[derive(Clone, Debug, Default)]
pub struct Html(String);

/// An element that has no content yet.
pub struct Tag {
    name: &'static str,
    opening: String,
}

/// `tag("span.dim.small")` is a span with two classes.
pub fn tag(selector: &'static str) -> Tag {
    let (name, classes) = selector.split_once('.').unwrap_or((selector, ""));
    let tag = Tag { name, opening: format!("<{name}") };
    tag.with_if(!classes.is_empty(), "class", classes.replace('.', " "))
}

/// A button that enters a command.
pub fn button(selector: &'static str, command: &str) -> Tag {
    tag(selector).with("data-command", command)
}

/// A sign such as ★, with its meaning for whoever points at it or cannot see it.
pub fn sign(selector: &'static str, sign: &str, meaning: &str) -> Html {
    tag(selector).with("role", "img").with("aria-label", meaning).with("title", meaning).of(sign)
}

impl Tag {
    pub fn with(mut self, attribute: &'static str, value: impl AsRef<str>) -> Self {
        self.opening.extend([" ", attribute, "=\"", &escaped(value.as_ref()), "\""]);
        self
    }

    pub fn with_if(self, wanted: bool, attribute: &'static str, value: impl AsRef<str>) -> Self {
        if wanted { self.with(attribute, value) } else { self }
    }

    pub fn of(self, content: impl Into<Html>) -> Html {
        Html(format!("{}>{}</{}>", self.opening, content.into().0, self.name))
    }
}

/// Text and HTML, one after the other.
macro_rules! row {
    ($($part:expr),* $(,)?) => {
        [$($crate::render::html::Html::from($part)),*].into_iter().collect::<$crate::render::html::Html>()
    };
}
pub(crate) use row;

impl Html {
    pub fn push(&mut self, more: impl Into<Self>) {
        self.0 += &more.into().0;
    }

    pub fn joined(parts: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        let parts: Vec<String> = parts.into_iter().map(|part| part.0).collect();
        Self(parts.join(&escaped(separator)))
    }
}

impl From<&str> for Html {
    fn from(text: &str) -> Self {
        Self(escaped(text))
    }
}

impl From<String> for Html {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl<T: Into<Html>> From<Option<T>> for Html {
    fn from(content: Option<T>) -> Self {
        content.map(Into::into).unwrap_or_default()
    }
}

impl FromIterator<Html> for Html {
    fn from_iter<I: IntoIterator<Item = Self>>(parts: I) -> Self {
        Self(parts.into_iter().map(|part| part.0).collect())
    }
}

impl From<Html> for serde_json::Value {
    fn from(html: Html) -> Self {
        html.0.into()
    }
}

impl std::fmt::Display for Html {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

/// The words of a comment, with its code, mathematics and emphasis.
pub fn narration(text: &str) -> Html {
    let span = |span| match span {
        Inline::Words(words) => words.into(),
        Inline::Code(code) => tag("code").of(code),
        Inline::Math(tex) => math::written(tex),
        Inline::Emphasis(inner) => tag("em").of(narration(inner)),
        Inline::Strong(inner) => tag("strong").of(narration(inner)),
    };
    styled(text).into_iter().map(span).collect()
}
