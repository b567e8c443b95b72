//! The searchable list of places, by group. Only the rows on screen are laid out.

use crate::app::screen::Lit;
use crate::study::PlaceKind;
use egui::{Align2, FontId, Key, Role, Sense, Ui, WidgetInfo, vec2};

use super::group_rules::Rule;
use crate::app::paint::paint;
use crate::app::screen::Change;
use crate::app::theme::{self, ROW, SMALL, colour};
use crate::app::{Commands, View, found, icons, widgets};
use crate::base::wording::grouped;
use crate::draw::{Align, Text};
use crate::session::{Edit, Found, MarkCounts, OnChoosing, Scene};
use crate::study::{Mark, PlaceKey, Selector, Study};
use crate::words;

/// With at most this many groups, as in a file of chains, one row tags them all.
const FEW_GROUPS: usize = 24;

/// The text of the search box, its matches, and which groups are unfolded.
#[derive(Default)]
pub struct PlaceListState {
    query: String,
    /// The names of the groups that were clicked out of their default, which is open for the
    /// search's results and for a lone category, and folded for the rest.
    toggled: Vec<String>,
    /// The query and the roster that `found` is for.
    searched: (String, u64),
    found: Vec<PlaceKey>,
    /// The towns, streets and points that match too.
    elsewhere: Vec<Found>,

    /// The match that the arrow keys have reached.
    cursor: Option<usize>,
    /// The group whose rules have been asked for.
    ruling: Option<String>,
}

struct ListedGroup<'a> {
    name: &'a str,
    /// What its rules are kept under, if it can have any.
    selector: Option<Selector>,
    places: &'a [PlaceKey],
    /// How many of them have each mark.
    marked: MarkCounts,
    is_open: bool,
    shows_rules: bool,
}

impl ListedGroup<'_> {
    fn rules(&self) -> &'static [Rule] {
        match self.selector {
            None => &[],
            Some(_) if self.shows_rules => &Rule::ALL,
            Some(_) => &[Rule::Folded],
        }
    }

    fn rows(&self) -> usize {
        1 + if self.is_open {
            self.rules().len() + self.places.len()
        } else {
            0
        }
    }
}

pub fn show(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    scene: &Scene,
    study: &Study,
    draft: &mut PlaceListState,
) {
    let top = theme::panel(
        view.palette,
        egui::Margin {
            left: 12,
            right: 12,
            top: 12,
            bottom: 2,
        },
    );
    let cursor = draft.cursor;
    top.show(ui, |ui| search_box(ui, view, out, scene, study, draft));
    let has_stepped = draft.cursor != cursor;

    let groups = groups(draft, scene, study, &draft.found);
    // The groups borrow the draft, so a click is noted here and applied afterwards.
    let mut toggled = None;
    let mut ruling = None;
    let mut pointed_at = None;

    if groups.is_empty() && draft.elsewhere.is_empty() {
        let advice = if study.data.places.len() == 0 {
            "There are no places yet. Drop a CSV, Excel or GIS file on the window."
        } else {
            "No place has that in its name or category."
        };
        top.show(ui, |ui| widgets::hint(ui, advice));
    }
    ui.spacing_mut().item_spacing.y = 0.0;
    let mut list = egui::ScrollArea::vertical()
        .auto_shrink(false)
        .min_scrolled_height(0.0);
    if has_stepped && let Some(cursor) = draft.cursor {
        list = list.vertical_scroll_offset(cursor as f32 * ROW);
    }
    list.show_rows(
        ui,
        ROW,
        groups.iter().map(ListedGroup::rows).sum(),
        |ui, visible| {
            // `show_rows` sees one flat list. Each group is a header, then its rules, then its
            // places, and `first` is the row of its header.
            let mut first = 0;
            for group in &groups {
                for row in visible.start.max(first)..visible.end.min(first + group.rows()) {
                    match (row - first).checked_sub(1) {
                        None => {
                            let response = group_row(ui, view, out, scene, study, group);
                            if response.clicked() {
                                toggled = Some(group.name.to_owned());
                            }
                            if response.hovered() || response.has_focus() {
                                pointed_at = Some(group);
                            }
                        }
                        Some(index) => {
                            match group.rules().get(index).zip(group.selector.as_ref()) {
                                Some((rule, selector)) => {
                                    if rule.show(ui, out, &scene.answer, study, selector) {
                                        ruling = Some(group.name.to_owned());
                                    }
                                }
                                None => place_row(
                                    ui,
                                    view,
                                    out,
                                    study,
                                    group,
                                    group.places[index - group.rules().len()],
                                ),
                            }
                        }
                    }
                }
                first += group.rows();
            }
        },
    );
    let matches = if draft.query.trim().is_empty() {
        None
    } else {
        groups.first()
    };
    light(view, out, &draft.query, pointed_at.or(matches));
    draft.ruling = ruling.or(draft.ruling.take());
    if let Some(name) = toggled {
        match draft.toggled.iter().position(|own| *own == name) {
            Some(index) => _ = draft.toggled.remove(index),
            None => draft.toggled.push(name),
        }
    }
}

/// Lights a group's places on the map, or none.
fn light(view: &View, out: &mut Commands, query: &str, group: Option<&ListedGroup>) {
    let name = group.map(|group| format!("{query}/{}/{}", group.name, group.places.len()));
    if name.as_ref() != view.screen.lit.as_ref().map(|lit| &lit.name) {
        out.send(Change::Light(name.zip(group).map(|(name, group)| Lit {
            name,
            places: group.places.to_vec(),
        })));
    }
}

/// The arrow keys select one match after another.
fn step(ui: &Ui, out: &mut Commands, study: &Study, draft: &mut PlaceListState) {
    let [down, up] =
        [Key::ArrowDown, Key::ArrowUp].map(|key| ui.input(|input| input.num_presses(key)));
    if down + up > 0
        && let Some(last) = draft.found.len().checked_sub(1)
    {
        let cursor = draft
            .cursor
            .map_or(0, |cursor| (cursor + down).saturating_sub(up).min(last));
        draft.cursor = Some(cursor);
        select(out, study, draft.found[cursor]);
    }
}

fn search_box(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    scene: &Scene,
    study: &Study,
    draft: &mut PlaceListState,
) {
    ui.horizontal(|ui| {
        widgets::caption(ui, "Places");
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            group_by(ui, out, scene, study)
        });
    });

    // The id is fixed, or the box would lose the keyboard when the selected place's panel appears.
    let field = egui::TextEdit::singleline(&mut draft.query)
        .id(egui::Id::unique("search places"))
        .hint_text(format!(
            "{}  Place, street, town or point",
            icons::MAGNIFYING_GLASS
        ))
        .margin(vec2(8.0, 6.0))
        .desired_width(f32::INFINITY);
    let response = widgets::named(ui.add(field), "Search places");
    if view.screen.wants_search {
        out.send(Change::WantSearch(false));
        draft.query.clear();
        response.request_focus();
    }
    // The search runs when the text or the places change, and not on every frame.
    if draft.searched != (draft.query.clone(), scene.catalogue.roster) {
        draft.searched = (draft.query.clone(), scene.catalogue.roster);
        draft.found = if draft.query.trim().is_empty() {
            Vec::new()
        } else {
            scene.catalogue.search(&draft.query)
        };
        draft.cursor = None;
        draft.elsewhere = scene
            .finder
            .find(&draft.query, Some(&scene.answer.map.network));
        // A town far away is offered only where the map has nothing of that name.
        draft
            .elsewhere
            .retain(|found| draft.found.is_empty() || matches!(found.way, OnChoosing::Go(_)));
    }
    if response.has_focus() {
        step(ui, out, study, draft);
    }
    found::show(ui, out, &draft.elsewhere);
    // Enter picks the first match, which P, N and R then tag.
    if response.lost_focus()
        && draft.cursor.is_none()
        && ui.input(|input| input.key_pressed(Key::Enter))
    {
        let is_named_in_full = |found: &&Found| {
            draft.found.is_empty()
                || crate::base::wording::same_letters(&found.name, draft.query.trim())
        };
        match (
            draft
                .elsewhere
                .iter()
                .filter(is_named_in_full)
                .find(|found| matches!(found.way, OnChoosing::Go(_))),
            draft.found.first(),
        ) {
            (Some(there), _) => found::choose(out, there),
            (None, Some(&first)) => select(out, study, first),
            (None, None) => {}
        }
    }
}

/// A quiet menu of the columns that the places could be grouped by.
fn group_by(ui: &mut Ui, out: &mut Commands, scene: &Scene, study: &Study) {
    let columns = &scene.catalogue.columns;
    if columns.is_empty() {
        return;
    }
    let current = &study.question.group_by;
    let name = |column: &Option<String>| column.clone().unwrap_or_else(|| "category".to_owned());
    let text = egui::RichText::new(format!(
        "by {} {}",
        crate::base::wording::shortened(&name(current), 20),
        icons::CARET_DOWN
    ))
    .size(11.5)
    .weak();
    let button = widgets::named(
        ui.add(egui::Button::new(text).small().frame_when_inactive(false)),
        "Group by",
    );
    egui::Popup::menu(&button).show(|ui| {
        egui::ScrollArea::vertical()
            .max_height(400.0)
            .show(ui, |ui| {
                for column in [None].into_iter().chain(columns.iter().cloned().map(Some)) {
                    if ui
                        .selectable_label(column == *current, name(&column))
                        .clicked()
                    {
                        out.send(Edit::GroupBy(column));
                    }
                }
            })
    });
}

fn select(out: &mut Commands, study: &Study, key: PlaceKey) {
    out.select(Some(key));
    if let Some(place) = study.data.places.get(key) {
        out.send(Change::BringIntoView(place.position));
    }
}

fn groups<'a>(
    draft: &PlaceListState,
    scene: &'a Scene,
    study: &Study,
    found: &'a [PlaceKey],
) -> Vec<ListedGroup<'a>> {
    let group =
        |name: &'a str, selector: Option<Selector>, places: &'a [PlaceKey], marked, opens: bool| {
            ListedGroup {
                name,
                places,
                marked,
                shows_rules: draft.ruling.as_deref() == Some(name)
                    || selector.as_ref().is_some_and(|selector| {
                        study.question.groups.rules(selector).has_numbers()
                    }),
                selector: if scene.slide.is_none() {
                    selector
                } else {
                    None
                },
                is_open: opens != draft.toggled.iter().any(|toggled| toggled == name),
            }
        };
    let query = draft.query.trim();
    if !query.is_empty() {
        let marked = MarkCounts::of(&scene.answer.study.question.tags, found);
        let query = query.to_lowercase();
        let selector = if PlaceKind::called(&query).is_some() {
            Selector::Kind(query)
        } else {
            Selector::Search(query)
        };
        let matches = group("All matches", Some(selector), found, marked, true);
        return if found.is_empty() {
            Vec::new()
        } else {
            vec![matches]
        };
    }
    let catalogue = &scene.catalogue;
    let count = catalogue.categories.len();
    // The first row stays even when it is empty, so that the list does not jump at the first tag.
    let first = match count {
        _ if !study.question.goes_by_tags() => None,
        0 | 1 => None,
        2..=FEW_GROUPS => Some(group(
            "All places",
            None,
            &catalogue.all,
            scene.all_marked,
            false,
        )),
        _ => Some(group(
            "Tagged",
            None,
            &scene.dots.keys[scene.dots.first_tagged..],
            scene.tagged_marked,
            false,
        )),
    };
    let categories = catalogue
        .categories
        .iter()
        .zip(&scene.marked)
        .map(|(category, &marked)| {
            group(
                &category.name,
                category.selector.clone(),
                &category.places,
                marked,
                count == 1,
            )
        });
    let others = scene.other_groups.iter().map(|(category, marked)| {
        group(
            &category.name,
            category.selector.clone(),
            &category.places,
            *marked,
            false,
        )
    });
    // A group with rules stands in for the category that has the same places.
    let is_replaced = |category: &ListedGroup| {
        scene
            .other_groups
            .iter()
            .any(|(other, _)| other.name == category.name && other.places == category.places)
    };
    first
        .into_iter()
        .chain(others)
        .chain(categories.filter(|category| !is_replaced(category)))
        .collect()
}

/// A row with the three switches at its right. Returns its own response, the room for its text, and the mark that was clicked.
fn row(
    ui: &mut Ui,
    id: egui::Id,
    (role, name): (Role, &str),
    is_on: bool,
    shares: Option<[f32; 3]>,
) -> (egui::Response, egui::Rect, Option<Mark>) {
    const SWITCH: f32 = 22.0;
    let rect = ui
        .allocate_space(vec2(ui.available_width(), ROW))
        .1
        .shrink2(vec2(6.0, 0.0));
    let own = rect.with_max_x(
        rect.right()
            - if shares.is_some() {
                3.0 * SWITCH + 2.0 * SMALL
            } else {
                2.0 * SMALL
            },
    );
    let response = ui.interact(own, id, Sense::click());
    response.widget_info(|| WidgetInfo::selected(role, true, is_on, name));
    widgets::highlight(ui, &response, is_on && role == Role::Button);
    let mut clicked = None;
    for (index, (mark, share)) in Mark::ALL
        .into_iter()
        .zip(shares.into_iter().flatten())
        .enumerate()
    {
        let switch = egui::Rect::from_min_size(
            own.right_top() + vec2(SMALL / 2.0 + index as f32 * SWITCH, 2.0),
            vec2(SWITCH, SWITCH),
        );
        clicked = widgets::mark_toggle(ui, switch, id, mark, share, name)
            .clicked()
            .then_some(mark)
            .or(clicked);
    }
    (response, own, clicked)
}

/// A click on it folds or unfolds the group.
fn group_row(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    scene: &Scene,
    study: &Study,
    group: &ListedGroup,
) -> egui::Response {
    let palette = view.palette;
    let shares =
        Mark::ALL.map(|mark| group.marked.get(mark) as f32 / group.places.len().max(1) as f32);
    let (response, rect, clicked) = row(
        ui,
        egui::Id::unique((
            "group",
            group.name,
            group.selector.as_ref().map(Selector::to_string),
        )),
        (Role::DisclosureTriangle, group.name),
        group.is_open,
        study.question.goes_by_tags().then_some(shares),
    );
    let caret = if group.is_open {
        icons::CARET_DOWN
    } else {
        icons::CARET_RIGHT
    };
    let y = rect.center().y;
    ui.painter().text(
        rect.left_center() + vec2(5.0, 0.0),
        Align2::LEFT_CENTER,
        caret,
        FontId::proportional(11.0),
        colour(palette.muted),
    );
    let rules = group.selector.as_ref().map(|selector| {
        words::rule_summary(study.question.groups.rules(selector), scene.answer.units)
    });
    let (summary, ink) = match rules.filter(|rules| !rules.is_empty()) {
        Some(rules) => (rules, palette.accent),
        None => (grouped(group.places.len()), palette.muted),
    };
    let count = Text::new(summary, [rect.right() - 4.0, y], 11.5, ink)
        .aligned(Align::Right)
        .within(rect.width() / 2.0);
    let name = Text {
        bold: study.question.goes_by_tags() && group.marked != MarkCounts::default(),
        ..Text::new(group.name, [rect.left() + 22.0, y], 13.0, palette.ink)
    }
    .within(rect.width() - 32.0 - count.width());
    paint(ui.painter(), [name.into(), count.into()]);
    if let Some(mark) = clicked {
        out.send(Edit::toggle(study, mark, group.places));
    }
    response
}

fn place_row(
    ui: &mut Ui,
    view: &View,
    out: &mut Commands,
    study: &Study,
    group: &ListedGroup,
    key: PlaceKey,
) {
    let Some(place) = study.data.places.get(key) else {
        // The row keeps its height, since `show_rows` counts on that.
        return ui.add_space(ROW);
    };
    let label = place.info.label();
    let shares = Mark::ALL.map(|mark| f32::from(mark.is_on(study.question.tags.get(key))));
    let (response, rect, clicked) = row(
        ui,
        // A place can be listed in two groups, so its key alone would not be unique.
        egui::Id::unique((group.name, key)),
        (Role::Button, &label),
        view.session.selected() == Some(key),
        study.question.goes_by_tags().then_some(shares),
    );
    let name = Text::new(
        &label,
        [rect.left() + 22.0, rect.center().y],
        12.5,
        view.palette.ink,
    )
    .within(rect.width() - 24.0);
    // Only a name that was cut short needs a tooltip.
    let response = if name.text == label {
        response
    } else {
        response.on_hover_text(&label)
    };
    paint(ui.painter(), [name.into()]);
    if response.clicked() {
        select(out, study, key);
    }
    if let Some(mark) = clicked {
        out.send(Edit::toggle(study, mark, &[key]));
    }
}
