//! What hopau says of itself.

use crate::calculus::Rule;
use crate::english::commas;
use crate::render::page::{Printout, verbatim};
use crate::render::{Look, Style};
use crate::session::NOTIONS;
use crate::session::report::Help;
use crate::syntax::table::{Section, commands};

/// What `help` opens with: a way to write a command, and what it is for.
const FIRST_COMMANDS: [(&str, &str); 12] = [
    ("lesson 1", "starts the course on anti-unification"),
    ("g(a) =^= g(b)", "poses a problem"),
    ("ac f", "declares axioms for the next one; so do `assoc` and `comm`"),
    ("step", "applies the next rule"),
    ("branches", "lists the ways to go on, and `pick 2` takes one"),
    ("undo", "goes back a step"),
    ("best", "gives a least general generalization, and `all` every one"),
    ("exercise free", "poses a problem for you to solve"),
    ("check g(X)", "judges your answer"),
    ("practice", "asks you for each step"),
    ("try Dec {a =^= b}", "takes a step that you have written out"),
    ("hint", "helps you on"),
];

/// The first screen of the prompt.
pub fn greeting(look: Look) -> String {
    let mut page = Printout::new(look);
    let title = verbatim(Style::Strong, concat!("hopau ", env!("CARGO_PKG_VERSION"), ": "));
    page.hang(
        title,
        look.prose(Style::Plain, "higher-order pattern anti-unification modulo A, C and AC"),
    );
    page.blank();
    page.say(Style::Plain, "Paste this problem:");
    page.blank();
    page.indented(4, verbatim(Style::Command, "ac f"));
    page.indented(4, verbatim(Style::Command, r"\x,y. f(g(x), y, a) =^= \x,y. f(a, b, g(y), x)"));
    page.blank();
    page.say(Style::Plain, "Then `best` gives its best answer at once. To derive one, try `next`, `branches` and `pick 3`. `lesson 1` starts a short course, `help` lists the commands, and Ctrl-D leaves.");
    page.blank();
    page.out
}

impl Printout {
    pub(super) fn help(&mut self, help: &Help) {
        match help {
            Help::Overview => self.overview(),
            Help::Command(entry) => {
                self.indented(0, verbatim(Style::Command, entry.usage));
                self.indented(
                    2,
                    self.look
                        .prose(Style::Plain, &format!("It {}. {}", entry.summary, entry.details)),
                );
            }
            Help::Rules(rules) => rules.iter().for_each(|&rule| self.rule(rule)),
            Help::Notion(notion) => {
                self.say(Style::Strong, notion.name);
                self.indented(2, self.look.prose(Style::Plain, notion.meaning));
            }
        }
    }

    fn overview(&mut self) {
        self.say(Style::Rule, "To begin with");
        for (example, purpose) in FIRST_COMMANDS {
            let example = verbatim(Style::Command, &format!("  {example:19}"));
            self.hang(example, self.look.prose(Style::Plain, purpose));
        }
        self.blank();
        self.say(Style::Dim, "That is enough for a start. All the commands follow.");
        self.blank();
        for (section, title) in Section::ALL {
            self.say(Style::Rule, title);
            for entry in commands().filter(|entry| entry.section == section) {
                self.hang(
                    verbatim(Style::Command, &format!("  {:10}", entry.name)),
                    self.look.prose(Style::Plain, entry.summary),
                );
            }
        }
        self.blank();
        let (rules, notions) = (commas(Rule::ALL), commas(NOTIONS.iter().map(|it| it.name)));
        self.say(Style::Plain, &format!("`help COMMAND` says more, and `help RULE` shows one of {rules}. `help NOTION` explains one of {notions}. Type `\\` for a lambda, and `=^=` between the two sides."));
    }

    fn rule(&mut self, rule: Rule) {
        let (look, statement) = (self.look, rule.statement());
        self.blank();
        self.hang(
            verbatim(Style::Rule, &format!("{rule}: ")),
            look.prose(Style::Strong, statement.title),
        );
        let arrow = look.sign(Style::Rule, "  ⟹  ");
        let columns = look.flat(&arrow).1;
        self.indented(columns, look.prose(Style::Plain, statement.before));
        let [pending, store, sigma] = statement.after;
        let after = format!("{pending}; {store};\n{sigma}");
        let mut lines = after.lines().map(|line| {
            verbatim(Style::Plain, &line[..line.len() - line.trim_start().len()])
                .append(look.prose(Style::Plain, line.trim_start()).nest(2))
        });
        lines.next().into_iter().for_each(|first| self.hang(arrow.clone(), first));
        lines.for_each(|line| self.indented(columns, line));
        let fresh = if rule == Rule::Mer { "" } else { " The Y variables are fresh." };
        self.indented(
            2,
            look.prose(
                Style::Plain,
                &format!(
                    "where {}.{fresh} xs stands for the bound variables in scope.",
                    statement.side_condition
                ),
            ),
        );
        self.indented(2, look.prose(Style::Dim, &format!("For example: `{}`", statement.example)));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const OPENING: &str = "# Commands\n\nThis page is made from the command table, as `help` is. \
        Brackets mark what may be left out, and X is a\ngeneralization variable such as `X3`.\n";

    #[test]
    fn the_reference_page_is_the_command_table() {
        let mut page = OPENING.to_owned();
        for (section, title) in Section::ALL {
            page += &format!("\n## {title}\n\n| command | what it does |\n| --- | --- |\n");
            for entry in commands().filter(|entry| entry.section == section) {
                let usage = entry.usage.replace('|', "\\|");
                page += &format!("| `{usage}` | It {}. {} |\n", entry.summary, entry.details);
            }
        }
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/commands.md");
        if std::env::var_os("HOPAU_BLESS").is_some() {
            std::fs::write(path, &page).unwrap();
        }
        let written = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        assert!(written == page, "{path} is out of date. HOPAU_BLESS=1 rewrites it.");
    }
}
