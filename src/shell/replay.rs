//! The one loop that runs a script, whoever shows its replies.

use super::{Attempt, Script, ScriptItem, Sequel, Shell};

impl AsRef<Shell> for Shell {
    fn as_ref(&self) -> &Shell {
        self
    }
}

/// Hands `take` each item of the script, up to its end or to a [`Sequel::Quit`], which is then the
/// outcome. A lesson that the script starts is run in the same way.
pub fn replay<F: AsRef<Shell>, E>(
    front_end: &mut F,
    script: &mut Script,
    take: &mut impl FnMut(&mut F, Attempt<ScriptItem>) -> Result<Sequel, E>,
) -> Result<Sequel, E> {
    while let Some(item) = script.next_in(front_end.as_ref().session.notation()) {
        let sequel = match take(front_end, item)? {
            Sequel::Lesson(lesson) => replay(front_end, &mut lesson.script(), take)?,
            sequel => sequel,
        };
        if let Sequel::Quit = sequel {
            return Ok(sequel);
        }
    }
    Ok(Sequel::GoOn)
}
