//! Lessons and talks, a beat at each key.

use std::sync::Arc;

use super::prompt::{Prompt, Wish};
use super::request::Key;
use super::typescript::Typescript;
use crate::render::Style;
use crate::shell::course::Lesson;
use crate::shell::{Attempt, Author, Beat, Resumed, ScriptItem, Sequel, Shell, Stage};

/// Whether the keys of a lesson or a talk are live.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Keys {
    #[default]
    AtThePrompt,
    Presenting,
    Paused,
}

impl Prompt {
    /// Where the lesson or the talk stands, if it is in this mode.
    pub fn place(&self, mode: Keys) -> Option<Stage> {
        self.shell.tutor.place().filter(|_| self.mode == mode)
    }

    pub(super) fn teach(&mut self, lesson: &'static Lesson) {
        let opening = self.shell.tutor.teach(&mut self.shell.session, lesson);
        self.typescript.forget_beats();
        self.play(&opening);
    }

    pub(super) fn present(&mut self, name: Option<&str>) -> Attempt<()> {
        let afresh = [Ok(ScriptItem::Header)].into_iter();
        let items = afresh.chain(self.script(name)?).collect::<Attempt<_>>()?;
        let opening = self.shell.tutor.present(&mut self.shell.session, items);
        self.opened = name.map(|name| (name.into(), usize::MAX));
        self.typescript.forget_beats();
        self.play(&opening);
        Ok(())
    }

    /// Shows a beat. A lesson ends by itself at its last, since what comes next answers its task.
    fn play(&mut self, beat: &Beat) {
        let Some(place) = self.shell.tutor.place() else { return };
        self.mode = Keys::Presenting;
        self.log.begin_beat(place.beat);
        self.log.narrate(&beat.narration, place.beat == 0);
        self.typescript.begin_beat(place.beat, &beat.narration);
        let mut ends = place.is_lesson && place.beat == place.last;
        for item in &beat.items {
            match self.take(item, Author::Talk(|_| false)) {
                Some(Sequel::Quit) => ends = true,
                Some(Sequel::Lesson(lesson)) => _ = self.replay(lesson.script()),
                _ => {}
            }
        }
        if ends {
            self.press(Key::End);
        } else if place.beat == place.last {
            self.log.remark(Style::Dim, "This is the end of the talk.");
        }
    }

    pub(super) fn press(&mut self, key: Key) {
        let paused = self.place(Keys::Paused).filter(|_| key == Key::End);
        let Some(place) = self.place(Keys::Presenting).or(paused) else { return };
        let Shell { tutor, session, .. } = &mut self.shell;
        match key {
            // A talk stays at its last beat, so that one key too many loses nothing.
            Key::Next => tutor.forward(session).iter().for_each(|beat| self.play(beat)),
            Key::Back => {
                if let Some(beat) = tutor.back(session, 1) {
                    self.forget_replies();
                    self.log.rewind(place.beat - 1);
                    self.play(&beat);
                }
            }
            Key::Pause => {
                self.mode = Keys::Paused;
                self.log.remark(Style::Dim, tutor.pause(session));
            }
            Key::End => {
                self.mode = Keys::AtThePrompt;
                tutor.end(session).iter().for_each(|remark| self.log.remark(Style::Dim, remark));
            }
        }
    }

    pub(super) fn resume(&mut self) {
        match self.shell.tutor.resume(&mut self.shell.session) {
            Some(Resumed::Beat(beat)) => {
                self.forget_replies();
                self.play(&beat);
            }
            Some(Resumed::Session(report)) => {
                self.typescript = Typescript::of(&self.shell.session);
                self.show(Arc::from(report));
            }
            None => self.wish = Some(Wish::Resume),
        }
    }
}
