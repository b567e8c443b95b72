//! The manual's pages, built into the program so that Help needs no browser or connection.

use egui::{Context, FontId, RichText, Ui};
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use crate::app::dialogs::modal::{DialogChoice, modal};
use crate::app::theme::GAP;
use crate::app::widgets;

/// A page's name in the window, its file's name, and its text.
macro_rules! page {
    ($name:literal, $file:literal) => {
        (
            $name,
            $file,
            include_str!(concat!("../../../../docs/", $file)),
        )
    };
}

const PAGES: [(&str, &str, &str); 9] = [
    page!("First steps", "walkthrough.md"),
    page!("Downloads", "downloads.md"),
    page!("Comparing", "comparing.md"),
    page!("People", "people.md"),
    page!("Customers", "customers.md"),
    page!("Case study", "case-study.md"),
    page!("Method", "method.md"),
    page!("Files", "formats.md"),
    page!("Commands", "command-line.md"),
];

/// Where a link leads.
#[derive(Debug, Clone, PartialEq)]
struct Link {
    page: usize,
    /// A heading, as a link spells it. It is empty for the top of the page.
    anchor: String,
}

impl Link {
    /// `None` for an address outside the manual.
    fn to(address: &str, from_page: usize) -> Option<Self> {
        let (file, anchor) = address.split_once('#').unwrap_or((address, ""));
        let page = if file.is_empty() {
            from_page
        } else {
            PAGES.iter().position(|page| page.1 == file)?
        };
        Some(Self {
            page,
            anchor: anchor.to_owned(),
        })
    }
}

/// A heading as a link spells it: "on-real-chains".
fn anchor_of(heading: &str) -> String {
    let kept = heading
        .chars()
        .filter(|&c| c.is_alphanumeric() || c == ' ' || c == '-');
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

/// A stretch of text in one style.
struct Span {
    text: String,
    is_strong: bool,
    is_code: bool,
    link: Option<Link>,
}

enum Block {
    Heading(HeadingLevel, String),
    Paragraph(Vec<Span>),
    /// Its bullet or number, and its text.
    Item(String, Vec<Span>),
    /// A table's row, by cells.
    Row(Vec<Vec<Span>>),
}

pub struct Manual {
    page: usize,
    blocks: Vec<Block>,
    /// Where to scroll to, in the next frame.
    anchor: Option<String>,
}

impl Manual {
    pub fn at(page: usize) -> Self {
        Self {
            page,
            blocks: blocks(PAGES[page].2, page),
            anchor: None,
        }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &Context) -> bool {
        let outcome = modal(ctx, "Manual", 780.0, &["Close"], |ui| {
            ui.horizontal_wrapped(|ui| {
                for (page, (name, ..)) in PAGES.iter().enumerate() {
                    if ui.selectable_label(page == self.page, *name).clicked() {
                        *self = Self::at(page);
                    }
                }
            });
            ui.separator();
            // The pages' names stay in sight above the text.
            let height = ui
                .available_height()
                .min(ctx.content_rect().height() - 240.0);
            egui::ScrollArea::vertical()
                .id_salt(self.page)
                .auto_shrink(false)
                .max_height(height)
                .show(ui, |ui| self.text(ui));
            true
        });
        outcome == DialogChoice::Open
    }

    fn text(&mut self, ui: &mut Ui) {
        let anchor = self.anchor.take();
        let mut clicked = None;
        for block in &self.blocks {
            if let Block::Heading(level, heading) = block
                && let Some(anchor) = &anchor
                && (*anchor == anchor_of(heading)
                    || (anchor.is_empty() && *level == HeadingLevel::H1))
            {
                ui.scroll_to_cursor(Some(egui::Align::TOP));
            }
            block.show(ui, &mut clicked);
        }
        if let Some(Link { page, anchor }) = clicked {
            *self = Self {
                anchor: Some(anchor),
                ..Self::at(page)
            };
        }
    }
}

impl Block {
    fn show(&self, ui: &mut Ui, clicked: &mut Option<Link>) {
        match self {
            Self::Heading(level, text) => {
                let size = if *level == HeadingLevel::H1 {
                    18.0
                } else {
                    15.0
                };
                ui.add_space(GAP);
                ui.label(widgets::strong(text, size));
            }
            Self::Paragraph(spans) => label(ui, spans, clicked),
            Self::Item(bullet, spans) => {
                ui.horizontal_top(|ui| {
                    ui.label(bullet);
                    ui.vertical(|ui| label(ui, spans, clicked));
                });
            }
            Self::Row(cells) => {
                ui.columns(cells.len(), |columns| {
                    for (ui, cell) in columns.iter_mut().zip(cells) {
                        ui.vertical(|ui| label(ui, cell, clicked));
                    }
                });
                ui.separator();
            }
        }
    }
}

fn label(ui: &mut Ui, spans: &[Span], clicked: &mut Option<Link>) {
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::Vec2::ZERO;
        ui.spacing_mut().interact_size.y = 0.0;
        for span in spans {
            let text = match span {
                Span {
                    is_strong: true, ..
                } => widgets::strong(&span.text, 13.0),
                Span { is_code: true, .. } => {
                    RichText::new(&span.text).font(FontId::monospace(12.0))
                }
                _ => RichText::new(&span.text).size(13.0),
            };
            if span.link.is_none() {
                ui.label(text);
            } else if ui.link(text).clicked() {
                clicked.clone_from(&span.link);
            }
        }
    });
}

/// Pictures are left out, since the window that they show is at hand.
fn blocks(markdown: &str, page: usize) -> Vec<Block> {
    let (mut blocks, mut spans, mut cells) = (Vec::new(), Vec::<Span>::new(), Vec::new());
    let (mut is_strong, mut is_code, mut is_picture) = (false, false, false);
    let mut number = None;
    let mut bullet = None;
    let mut link = None;
    for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
        let mut add = |text: &str, is_code| {
            spans.push(Span {
                text: text.to_owned(),
                is_strong,
                is_code,
                link: link.clone(),
            })
        };
        match event {
            Event::Text(text) if !is_picture => add(&text, is_code),
            Event::Code(text) => add(&text, true),
            Event::SoftBreak | Event::HardBreak => add(" ", false),
            Event::Start(Tag::Strong | Tag::TableHead) => is_strong = true,
            Event::End(TagEnd::Strong) => is_strong = false,
            Event::Start(Tag::CodeBlock(_)) => is_code = true,
            Event::Start(Tag::Image { .. }) => is_picture = true,
            Event::End(TagEnd::Image) => is_picture = false,
            Event::Start(Tag::Link { dest_url, .. }) => link = Link::to(&dest_url, page),
            Event::End(TagEnd::Link) => link = None,
            Event::Start(Tag::List(first)) => number = first,
            Event::Start(Tag::Item) => {
                bullet = Some(number.map_or("•".to_owned(), |number| format!("{number}.")));
                number = number.map(|number| number + 1);
            }
            Event::End(TagEnd::Heading(level)) => {
                let text = spans.drain(..).map(|span| span.text).collect();
                blocks.push(Block::Heading(level, text));
            }
            Event::End(TagEnd::TableCell) => cells.push(std::mem::take(&mut spans)),
            Event::End(TagEnd::TableHead | TagEnd::TableRow) => {
                is_strong = false;
                blocks.push(Block::Row(std::mem::take(&mut cells)));
            }
            Event::End(TagEnd::Paragraph | TagEnd::Item | TagEnd::CodeBlock)
                if !spans.is_empty() =>
            {
                is_code = false;
                let text = std::mem::take(&mut spans);
                blocks.push(match bullet.take() {
                    Some(bullet) => Block::Item(bullet, text),
                    None => Block::Paragraph(text),
                });
            }
            _ => {}
        }
    }
    blocks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_link_to_a_heading_finds_it() {
        let mut followed = 0;
        for (page, (_, file, text)) in PAGES.iter().enumerate() {
            for event in Parser::new_ext(text, Options::ENABLE_TABLES) {
                if let Event::Start(Tag::Link { dest_url, .. }) = event
                    && let Some(link) = Link::to(&dest_url, page)
                    && !link.anchor.is_empty()
                {
                    let is_it = |block: &Block| matches!(block, Block::Heading(_, heading) if anchor_of(heading) == link.anchor);
                    assert!(
                        Manual::at(link.page).blocks.iter().any(is_it),
                        "{file} links to {dest_url}"
                    );
                    followed += 1;
                }
            }
        }
        assert!(followed > 10);
    }

    #[test]
    fn a_page_keeps_its_steps_and_tables_and_drops_its_pictures() {
        let page = "# Title\n\n![gone](a.png)\n\n1. One\n2. **Two**\n\n| a | b |\n|---|---|\n| c | `d` |\n";
        let [
            Block::Heading(_, title),
            Block::Item(..),
            Block::Item(second, step),
            Block::Row(_),
            Block::Row(row),
        ] = &blocks(page, 0)[..]
        else {
            panic!("the blocks are not those of the page");
        };
        assert_eq!((title.as_str(), second.as_str()), ("Title", "2."));
        assert!(step[0].is_strong && row[1][0].is_code && !row[0][0].is_strong);
    }
}
