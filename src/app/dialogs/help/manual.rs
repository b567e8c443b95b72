//! The manual's pages, built into the program so that Help needs no browser or connection.

use egui::text::LayoutJob;
use egui::{Context, FontId, TextFormat, Ui};
use pulldown_cmark::{Event, HeadingLevel, Options, Parser, Tag, TagEnd};

use crate::app::dialogs::modal::{DialogChoice, modal};
use crate::app::theme::GAP;
use crate::app::widgets;

const PAGES: [(&str, &str); 9] = [
    (
        "First steps",
        include_str!("../../../../docs/walkthrough.md"),
    ),
    ("Downloads", include_str!("../../../../docs/downloads.md")),
    ("Comparing", include_str!("../../../../docs/comparing.md")),
    ("People", include_str!("../../../../docs/people.md")),
    ("Customers", include_str!("../../../../docs/customers.md")),
    ("Case study", include_str!("../../../../docs/case-study.md")),
    ("Method", include_str!("../../../../docs/method.md")),
    ("Files", include_str!("../../../../docs/formats.md")),
    ("Commands", include_str!("../../../../docs/command-line.md")),
];

/// A stretch of text in one style.
struct Span {
    text: String,
    is_strong: bool,
    is_code: bool,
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
}

impl Manual {
    pub fn at(page: usize) -> Self {
        Self {
            page,
            blocks: blocks(PAGES[page].1),
        }
    }

    /// Returns whether it stays open.
    pub fn show(&mut self, ctx: &Context) -> bool {
        let outcome = modal(ctx, "Manual", 780.0, &["Close"], |ui| {
            ui.horizontal_wrapped(|ui| {
                for (page, (name, _)) in PAGES.iter().enumerate() {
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
                .show(ui, |ui| self.blocks.iter().for_each(|block| block.show(ui)));
            true
        });
        outcome == DialogChoice::Open
    }
}

impl Block {
    fn show(&self, ui: &mut Ui) {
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
            Self::Paragraph(spans) => label(ui, spans),
            Self::Item(bullet, spans) => {
                ui.horizontal_top(|ui| {
                    ui.label(bullet);
                    ui.vertical(|ui| label(ui, spans));
                });
            }
            Self::Row(cells) => {
                ui.columns(cells.len(), |columns| {
                    for (ui, cell) in columns.iter_mut().zip(cells) {
                        ui.vertical(|ui| label(ui, cell));
                    }
                });
                ui.separator();
            }
        }
    }
}

fn label(ui: &mut Ui, spans: &[Span]) {
    let mut job = LayoutJob::default();
    for span in spans {
        if span.is_strong {
            let (style, align) = (ui.style(), egui::Align::BOTTOM);
            widgets::strong(&span.text, 13.0).append_to(&mut job, style, Default::default(), align);
        } else {
            let font = if span.is_code {
                FontId::monospace(12.0)
            } else {
                FontId::proportional(13.0)
            };
            job.append(
                &span.text,
                0.0,
                TextFormat::simple(font, ui.visuals().text_color()),
            );
        }
    }
    ui.label(job);
}

/// Pictures are left out, since the window that they show is at hand.
fn blocks(markdown: &str) -> Vec<Block> {
    let (mut blocks, mut spans, mut cells) = (Vec::new(), Vec::<Span>::new(), Vec::new());
    let (mut is_strong, mut is_code, mut is_picture) = (false, false, false);
    let mut number = None;
    let mut bullet = None;
    for event in Parser::new_ext(markdown, Options::ENABLE_TABLES) {
        let mut add = |text: &str, is_code| {
            spans.push(Span {
                text: text.to_owned(),
                is_strong,
                is_code,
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
    fn a_page_keeps_its_steps_and_tables_and_drops_its_pictures() {
        let page = "# Title\n\n![gone](a.png)\n\n1. One\n2. **Two**\n\n| a | b |\n|---|---|\n| c | `d` |\n";
        let [
            Block::Heading(_, title),
            Block::Item(..),
            Block::Item(second, step),
            Block::Row(_),
            Block::Row(row),
        ] = &blocks(page)[..]
        else {
            panic!("the blocks are not those of the page");
        };
        assert_eq!((title.as_str(), second.as_str()), ("Title", "2."));
        assert!(step[0].is_strong && row[1][0].is_code && !row[0][0].is_strong);
    }
}
