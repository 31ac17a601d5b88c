//! A script cut into what one key press shows.

use super::source::ScriptItem;

/// Comments, and the command after them.
#[derive(Clone, Debug, Default)]
pub struct Beat {
    /// The comments, with an empty line between paragraphs.
    pub narration: Vec<String>,
    /// To be taken in order: the header of a saved session, and a command. Either may be missing.
    pub items: Vec<ScriptItem>,
}

impl Beat {
    fn ends_in_question(&self) -> bool {
        self.narration.iter().rfind(|line| !line.is_empty()).is_some_and(|line| line.ends_with('?'))
    }

    fn is_empty(&self) -> bool {
        self.items.is_empty() && self.narration.iter().all(String::is_empty)
    }
}

/// The first beat is the opening comment, and needs no key.
pub fn beats(script: impl IntoIterator<Item = ScriptItem>) -> Vec<Beat> {
    let (mut beats, mut open) = (Vec::new(), Beat::default());
    for item in script {
        let opening_ends =
            beats.is_empty() && matches!(item, ScriptItem::Blank | ScriptItem::Command(_));
        // A question waits for a key before the command that answers it.
        let was_asked = matches!(item, ScriptItem::Command(_)) && open.ends_in_question();
        if opening_ends || was_asked {
            beats.push(std::mem::take(&mut open));
        }
        match item {
            ScriptItem::Comment(comment) => open.narration.push(comment),
            ScriptItem::Blank => open.narration.push(String::new()),
            ScriptItem::Private(_) => {}
            ScriptItem::Header => open.items.push(item),
            ScriptItem::Command(_) => {
                open.items.push(item);
                beats.push(std::mem::take(&mut open));
            }
        }
    }
    if beats.is_empty() || !open.is_empty() {
        beats.push(open);
    }
    beats
}
