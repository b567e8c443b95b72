//! The controls that the panels and dialogs are made of. Each has an accessible name.

use egui::{
    Align, Align2, Button, FontId, Layout, Response, RichText, Role, Sense, Ui, WidgetInfo, vec2,
};

use super::paint::{paint, to_scene};
use super::theme::{GAP, ROW, bold, colour, palette};
use crate::base::wording::unbroken;
use crate::draw::charts::chart::Chart;
use crate::draw::shapes::markers;
use crate::draw::{Rect, Text};
use crate::study::Mark;

/// Gives a control the name that a screen reader says.
pub fn named(response: Response, name: &str) -> Response {
    response
        .ctx
        .accesskit_node_builder(response.id, |node| node.set_label(name));
    response
}

/// Text as egui has to be given it: Arabic and Hebrew in the order in which they are seen, and no
/// line's end between a number and its unit.
pub fn ordered(text: impl Into<String>) -> String {
    crate::draw::in_visual_order(&unbroken(&text.into())).into_owned()
}

pub fn caption(ui: &mut Ui, text: &str) -> Response {
    ui.label(
        RichText::new(text.to_uppercase())
            .font(bold(10.5))
            .extra_letter_spacing(0.7)
            .color(colour(palette(ui).muted)),
    )
}

pub fn hint(ui: &mut Ui, text: impl Into<String>) -> Response {
    ui.add(egui::Label::new(RichText::new(ordered(text)).size(12.0).weak()).wrap())
}

pub fn strong(text: impl Into<String>, size: f32) -> RichText {
    RichText::new(ordered(text)).font(bold(size))
}

pub fn primary(ui: &mut Ui, text: &str) -> Response {
    let palette = palette(ui);
    ui.add(
        Button::new(strong(text, 13.0).color(colour(palette.on_accent)))
            .fill(colour(palette.accent))
            .min_size(vec2(76.0, ROW)),
    )
}

pub fn icon_button(ui: &mut Ui, icon: &str, name: &str) -> Response {
    let (rect, response) = ui.allocate_exact_size(vec2(ROW - 2.0, ROW - 2.0), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, ui.is_enabled(), name));
    highlight(ui, &response, false);
    ui.painter().text(
        rect.center(),
        Align2::CENTER_CENTER,
        icon,
        FontId::proportional(15.0),
        colour(if response.hovered() {
            palette(ui).ink
        } else {
            palette(ui).muted
        }),
    );
    response.on_hover_text(name)
}

pub fn with_icon(ui: &mut Ui, icon: &str, text: &str) -> Response {
    named(ui.button(format!("{icon}  {text}")), text)
}

/// The background of something that is selected, pointed at or reached by keyboard.
pub fn highlight(ui: &Ui, response: &Response, is_selected: bool) {
    let fill = match () {
        () if is_selected => ui.visuals().selection.bg_fill,
        () if response.hovered() => colour(palette(ui).well),
        () => egui::Color32::TRANSPARENT,
    };
    let outline = if response.has_focus() {
        ui.visuals().selection.stroke
    } else {
        egui::Stroke::NONE
    };
    ui.painter()
        .rect(response.rect, 5.0, fill, outline, egui::StrokeKind::Inside);
}

/// A label on the left, and controls from the right.
pub fn field<R>(
    ui: &mut Ui,
    label: impl Into<egui::WidgetText>,
    controls: impl FnOnce(&mut Ui) -> R,
) -> R {
    ui.horizontal(|ui| {
        ui.label(label);
        ui.with_layout(Layout::right_to_left(Align::Center), controls)
            .inner
    })
    .inner
}

pub fn text_box(ui: &mut Ui, text: &mut String, name: &str, width: f32) -> Response {
    named(
        ui.add(
            egui::TextEdit::singleline(text)
                .hint_text(name)
                .margin(vec2(GAP, 5.0))
                .desired_width(width),
        ),
        name,
    )
}

/// A place's name, to type over. It is in reading order except while it is being typed. Returns it if it changed.
pub fn name_box(
    ui: &mut Ui,
    label: &str,
    name: &str,
    style: impl FnOnce(egui::TextEdit) -> egui::TextEdit,
) -> Option<String> {
    // The id is fixed beforehand, since the focus decides which text the box is given.
    let id = egui::Id::unique(label);
    let is_typing = ui.memory(|memory| memory.has_focus(id));
    let mut text = if is_typing {
        name.to_owned()
    } else {
        ordered(name)
    };
    let field = style(egui::TextEdit::singleline(&mut text))
        .id(id)
        .desired_width(f32::INFINITY);
    named(ui.add(field), label).changed().then_some(text)
}

/// A drop-down list. Returns whether the value changed.
pub fn choice<T: PartialEq + Clone>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    value: &mut T,
    options: impl IntoIterator<Item = (T, String)>,
) -> bool {
    let options: Vec<_> = options.into_iter().collect();
    let before = value.clone();
    let current = options
        .iter()
        .find(|(option, _)| option == value)
        .map_or("", |(_, label)| label);
    drop_down(ui, name, width, current, |ui| {
        for (option, label) in &options {
            ui.selectable_value(value, option.clone(), label);
        }
    });
    *value != before
}

/// A closed list that shows `current`, and opens on `contents`.
pub fn drop_down(
    ui: &mut Ui,
    name: &str,
    width: f32,
    current: &str,
    contents: impl FnOnce(&mut Ui),
) {
    list_box(
        ui,
        name,
        width,
        current,
        egui::PopupCloseBehavior::CloseOnClick,
        contents,
    );
}

/// A [`drop_down`] that stays open, for ticking several rows.
pub fn tick_list(
    ui: &mut Ui,
    name: &str,
    width: f32,
    current: &str,
    contents: impl FnOnce(&mut Ui),
) {
    list_box(
        ui,
        name,
        width,
        current,
        egui::PopupCloseBehavior::CloseOnClickOutside,
        contents,
    );
}

fn list_box(
    ui: &mut Ui,
    name: &str,
    width: f32,
    current: &str,
    closing: egui::PopupCloseBehavior,
    contents: impl FnOnce(&mut Ui),
) {
    let list = egui::ComboBox::from_id_salt(name)
        .close_behavior(closing)
        .width(width)
        // Cut to fit, less the padding and the caret, or a long value would widen the box.
        .selected_text(crate::draw::shapes::text::fitted(
            current,
            13.0,
            false,
            width - 38.0,
        ));
    let icon = |ui: &Ui, rect: egui::Rect, _: &egui::style::WidgetVisuals, _| {
        ui.painter().text(
            rect.center(),
            Align2::CENTER_CENTER,
            super::icons::CARET_DOWN,
            FontId::proportional(12.0),
            colour(palette(ui).muted),
        );
    };
    let shown = list.icon(icon).show_ui(ui, |ui| {
        // The click that opens the list also raises the dialog that it is in, which may then cover it.
        ui.ctx().move_to_top(ui.layer_id());
        contents(ui);
    });
    named(shown.response, name);
}

/// A search box at the top of an open list, which has the keyboard at once. Returns what is typed in it.
pub fn list_search(ui: &mut Ui) -> String {
    let id = egui::Id::unique((ui.layer_id().id, "search"));
    let is_new = !ui.memory(|memory| memory.areas().visible_last_frame(&ui.layer_id()));
    let mut query: String = if is_new {
        String::new()
    } else {
        ui.data(|data| data.get_temp(id)).unwrap_or_default()
    };
    let response = text_box(ui, &mut query, "Search the list", 200.0);
    if query.is_empty() && ui.memory(|memory| memory.focused().is_none() || is_new) {
        response.request_focus();
    }
    ui.data_mut(|data| data.insert_temp(id, query.clone()));
    query
}

/// A sentence, wrapped.
pub fn sentence(ui: &mut Ui, text: impl Into<egui::WidgetText>) -> Response {
    ui.add(egui::Label::new(text).wrap())
}

/// The headers over some [`table_row`]s.
pub fn table_header(ui: &mut Ui, first: &str, others: &[(&str, f32)]) {
    let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 18.0), Sense::hover());
    let header = |text: &str, x| Text::new(text, [x, rect.center().y], 11.0, palette(ui).muted);
    let mut right = rect.right() - 6.0;
    for &(name, width) in others.iter().rev() {
        paint(
            ui.painter(),
            [header(name, right)
                .aligned(crate::draw::Align::Right)
                .into()],
        );
        right -= width;
    }
    paint(ui.painter(), [header(first, rect.left() + 6.0).into()]);
}

/// A list of rows with no gaps, which scrolls past `most` of them. Only those in view are laid out.
pub fn rows(
    ui: &mut Ui,
    name: &str,
    count: usize,
    most: usize,
    mut row: impl FnMut(&mut Ui, usize),
) {
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let height = most as f32 * ROW;
        let list = egui::ScrollArea::vertical()
            .id_salt(name)
            .max_height(height)
            .min_scrolled_height(height);
        list.show_rows(ui, ROW - 2.0, count, |ui, rows| {
            for index in rows {
                row(ui, index);
            }
        });
    });
}

/// One of a place's or a category's three switches. `share` is how many of its places have the mark.
pub fn mark_toggle(
    ui: &mut Ui,
    rect: egui::Rect,
    id: egui::Id,
    mark: Mark,
    share: f32,
    subject: &str,
) -> Response {
    let response = ui.interact(rect, id.with(mark.name()), Sense::click());
    let palette = palette(ui);
    response.widget_info(|| {
        WidgetInfo::selected(
            Role::CheckBox,
            true,
            share == 1.0,
            format!("Tag {subject} {}", mark.name()),
        )
    });
    highlight(ui, &response, false);
    let mut shapes = Vec::new();
    if share > 0.0 || response.hovered() {
        markers::mark(
            &mut shapes,
            palette,
            mark,
            rect.center().into(),
            // A smaller marker says that only some of the places have the mark.
            if share == 1.0 || response.hovered() {
                7.5
            } else {
                5.0
            },
        );
    } else {
        let glyph = match mark {
            Mark::POSITIVE => "+",
            Mark::NEGATIVE => "−",
            Mark::Reference => "☆",
        };
        shapes.push(
            Text::new(
                glyph,
                rect.center().into(),
                if mark == Mark::Reference { 12.0 } else { 15.0 },
                palette.dot,
            )
            .aligned(crate::draw::Align::Centre)
            .into(),
        );
    }
    paint(ui.painter(), shapes);
    response.on_hover_text(mark.meaning())
}

/// A clickable row of a table: one cell that takes the spare width, then right-aligned ones of given widths.
pub fn table_row(ui: &mut Ui, first: &str, others: &[(&str, f32)], is_selected: bool) -> Response {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW - 2.0), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_selected, first));
    // A row that is scrolled away keeps its room and its name, but its text is not shaped.
    if ui.is_rect_visible(rect) {
        highlight(ui, &response, is_selected);
        let palette = palette(ui);
        let y = rect.center().y;
        let mut right = rect.right() - 6.0;
        for &(cell, width) in others.iter().rev() {
            paint(
                ui.painter(),
                [Text::new(cell, [right, y], 12.0, palette.muted)
                    .aligned(crate::draw::Align::Right)
                    .within(width)
                    .into()],
            );
            right -= width;
        }
        paint(
            ui.painter(),
            [Text::new(first, [rect.left() + 6.0, y], 12.5, palette.ink)
                .within(right - rect.left() - 10.0)
                .into()],
        );
    }
    response
}

/// Draws a chart. Returns the point that is pointed at, if any, with the chart's response.
pub fn chart(
    ui: &mut Ui,
    name: &str,
    size: egui::Vec2,
    make: impl FnOnce(Rect) -> Chart,
) -> (Response, Option<usize>) {
    let (rect, response) = ui.allocate_exact_size(size, Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(Role::Image, true, name));
    let Chart { shapes, points, .. } = make(to_scene(rect));
    paint(ui.painter(), shapes);
    let distances = response.hover_pos().into_iter().flat_map(|pointer| {
        points
            .iter()
            .map(move |point| pointer.distance(point.into()))
            .enumerate()
    });
    let nearest = distances
        .filter(|&(_, distance)| distance < 9.0)
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(index, _)| index);
    (response, nearest)
}

/// A note in the colour of caution, on a tint of it.
pub fn badge(ui: &mut Ui, text: &str) {
    let caution = palette(ui).caution;
    let frame = egui::Frame::new()
        .fill(colour(caution.faded(0.12)))
        .corner_radius(5)
        .inner_margin(vec2(6.0, 2.0));
    frame.show(ui, |ui| ui.label(strong(text, 11.0).color(colour(caution))));
}

/// The title of a part that folds, with a short `summary` of what is set inside.
pub fn fold_header(ui: &mut Ui, title: &str, is_open: bool, summary: Option<&str>) -> Response {
    let (rect, response) =
        ui.allocate_exact_size(vec2(ui.available_width(), ROW - 2.0), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::DisclosureTriangle, true, is_open, title));
    highlight(ui, &response, false);
    let palette = palette(ui);
    let painter = ui.painter();
    let caret = if is_open {
        super::icons::CARET_UP
    } else {
        super::icons::CARET_DOWN
    };
    painter.text(
        rect.left_center(),
        Align2::LEFT_CENTER,
        title,
        bold(13.0),
        colour(palette.ink),
    );
    painter.text(
        rect.right_center() - vec2(4.0, 0.0),
        Align2::RIGHT_CENTER,
        caret,
        FontId::proportional(13.0),
        colour(palette.muted),
    );
    painter.text(
        rect.right_center() - vec2(24.0, 0.0),
        Align2::RIGHT_CENTER,
        summary.unwrap_or_default(),
        bold(12.0),
        colour(palette.accent),
    );
    response
}

/// A thin bar, which sweeps to and fro while the fraction is unknown.
pub fn progress_bar(ui: &mut Ui, width: f32, fraction: Option<f32>) {
    let (rect, response) = ui.allocate_exact_size(vec2(width, 5.0), Sense::hover());
    response.widget_info(|| WidgetInfo::labeled(Role::ProgressIndicator, true, "Progress"));
    // The start swings from 0 to 0.7, so that a piece of 0.3 just reaches both ends.
    let sweep = 0.35 - 0.35 * (2.5 * ui.ctx().time()).cos() as f32;
    let (from, to) = fraction.map_or((sweep, sweep + 0.3), |fraction| (0.0, fraction));
    ui.painter()
        .rect_filled(rect, 2.5, colour(palette(ui).hairline));
    ui.painter().rect_filled(
        egui::Rect::from_x_y_ranges(
            rect.left() + from * width..=rect.left() + to * width,
            rect.y_range(),
        ),
        2.5,
        colour(palette(ui).accent),
    );
}
