//! Boxes in which a number is dragged or typed. What cannot be read is refused in words.

use egui::emath::Numeric;
use egui::{Context, DragValue, Id, Key, Ui};
use std::ops::RangeInclusive;

use super::icons;
use super::theme::ROW;
use super::widgets::{icon_button, named};
use crate::base::quantity::{Length, TypedLength, UnitSystem, Weight};
use crate::base::wording::number;
use crate::import::typed_number;

const REFUSAL: &str = "refused number";

/// What a box could not read since this was last asked.
pub fn take_refusal(ctx: &Context) -> Option<String> {
    ctx.data_mut(|data| data.remove_temp(Id::unique(REFUSAL)))
}

/// Whether Esc was pressed in this pass or the last. A `DragValue` heeds it for one pass only, and
/// would take the abandoned text in the next.
fn is_abandoned(ui: &Ui) -> bool {
    let id = Id::unique("pass of the last Esc");
    let now = ui.ctx().cumulative_pass_nr();
    if ui.input(|input| input.key_pressed(Key::Escape)) {
        ui.data_mut(|data| data.insert_temp(id, now));
    }
    ui.data(|data| data.get_temp::<u64>(id))
        .is_some_and(|pass| now <= pass + 1)
}

/// A box that formats its value with `show` and parses with `read`. Unchanged text is not parsed,
/// since `show` rounds and reading it back would alter the value.
fn reading<'a>(
    ui: &Ui,
    value: &'a mut impl Numeric,
    show: fn(f64) -> String,
    expected: &'a str,
    read: impl Fn(&str) -> Option<f64> + 'a,
) -> DragValue<'a> {
    let ctx = ui.ctx().clone();
    let shown = show(value.to_f64());
    let is_abandoned = is_abandoned(ui);
    let parse = move |text: &str| {
        let text = Some(text.trim()).filter(|&text| text != shown && !is_abandoned)?;
        let value = read(text).filter(|&value| value >= 0.0);
        if value.is_none() && !text.is_empty() {
            let refusal = format!("“{text}” is not {expected}, so the box keeps its value.");
            // A parser can only return a number, so the message waits in egui's memory for
            // `take_refusal`.
            ctx.data_mut(|data| data.insert_temp(Id::unique(REFUSAL), refusal));
        }
        value
    };
    DragValue::new(value)
        .update_while_editing(false)
        .custom_formatter(move |value, _| show(value))
        .custom_parser(parse)
}

pub fn plain<'a>(ui: &Ui, value: &'a mut impl Numeric) -> DragValue<'a> {
    reading(ui, value, number, "a number of 0 or more", typed_number)
}

/// A count between a minus and a plus. It is laid out from the right.
pub fn stepper(
    ui: &mut Ui,
    [name, noun]: [&str; 2],
    count: &mut usize,
    range: RangeInclusive<usize>,
) {
    ui.spacing_mut().item_spacing.x = 2.0;
    if icon_button(ui, icons::PLUS, &format!("One more {noun}")).clicked() {
        *count += 1;
    }
    named(
        ui.add(plain(ui, count).range(range.clone()).speed(0.05)),
        name,
    );
    if icon_button(ui, icons::MINUS, &format!("One {noun} fewer")).clicked() {
        *count = count.saturating_sub(1);
    }
    *count = (*count).clamp(*range.start(), *range.end());
}

/// A count of pixels, which is written with no separator of thousands.
pub fn pixels<'a>(ui: &Ui, value: &'a mut u32) -> DragValue<'a> {
    reading(
        ui,
        value,
        |value| value.to_string(),
        "a number of pixels",
        typed_number,
    )
}

/// A length that is round in metres has many decimals in miles.
fn rounded_length(value: f64) -> String {
    number(if value < 0.1 {
        value
    } else {
        (100.0 * value).round() / 100.0
    })
}

/// A length along the network, in kilometres, miles or minutes unless another unit is typed.
/// Returns whether it changed.
pub fn length(ui: &mut Ui, name: &str, length: &mut Length, units: UnitSystem) -> bool {
    length_or_time(ui, name, length, units, false)
}

/// The same. If it `may_switch`, a time can be typed in place of a distance, or a distance in place of a time.
pub fn length_or_time(
    ui: &mut Ui,
    name: &str,
    length: &mut Length,
    units: UnitSystem,
    may_switch: bool,
) -> bool {
    let switched = std::cell::Cell::new(None);
    let (unit, size) = units.large_unit(length.unit());
    let mut value = length.value() / size;
    let suffix = format!(" {unit}").trim_end().to_owned();
    let read = |text: &str| {
        let (digits, own_unit) = TypedLength::split(text);
        let typed = typed_number(digits).filter(|&typed| typed > 0.0)?;
        if own_unit.is_empty() {
            return Some(typed);
        }
        let typed = TypedLength::new(typed, own_unit)
            .ok()?
            .on_network(length.unit())
            .ok()?;
        if typed.unit() == length.unit() {
            return Some(typed.value() / size);
        }
        if !may_switch {
            return None;
        }
        switched.set(Some(typed));
        // The box takes it, and its own number stays as it is.
        Some(length.value() / size)
    };
    // A drag moves it by 1% a point, which suits a length of any size.
    let speed = (value / 100.0).max(1e-4);
    let expected = format!("a length above 0, such as 2{suffix}");
    let typed = reading(ui, &mut value, rounded_length, &expected, read)
        .range(1e-9..=1e12)
        .clamp_existing_to_range(false)
        .speed(speed)
        .suffix(suffix);
    let is_changed = named(ui.add(typed), name).changed();
    if let Some(typed) = switched.get() {
        *length = typed;
        return true;
    }
    // Converting back only after an edit keeps rounding from changing the length.
    if is_changed {
        *length = length.map(|_| value * size);
    }
    is_changed
}

/// A tick box and a length. Typing a length ticks the box. Returns whether it changed.
pub fn optional_length(
    ui: &mut Ui,
    [label, name]: [&str; 2],
    value: &mut Option<Length>,
    default: Length,
    units: UnitSystem,
    may_switch: bool,
) -> bool {
    let before = *value;
    let mut is_set = before.is_some();
    let mut shown = before.unwrap_or(default);
    ui.horizontal(|ui| {
        ui.checkbox(&mut is_set, label);
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            ui.multiply_opacity(if is_set { 1.0 } else { 0.55 });
            is_set |= length_or_time(ui, name, &mut shown, units, may_switch);
        });
    });
    *value = is_set.then_some(shown);
    *value != before
}

/// A cost, where 0 or an empty box stands for none. Returns whether it changed.
pub fn cost(ui: &mut Ui, subject: &str, cost: &mut Option<f64>) -> bool {
    amount(ui, &format!("Cost of {subject}"), 80.0, cost)
}

/// A sum of money, or none. Returns whether it changed.
pub fn amount(ui: &mut Ui, name: &str, width: f32, cost: &mut Option<f64>) -> bool {
    let mut value = cost.unwrap_or(0.0);
    let read = |text: &str| {
        // Only a currency's code is dropped: the letter of "3k" is part of the amount.
        let is_currency =
            |word: &&str| word.len() == 3 && word.bytes().all(|byte| byte.is_ascii_uppercase());
        let amount: Vec<&str> = text
            .split_whitespace()
            .filter(|word| !is_currency(word))
            .collect();
        if text.is_empty() {
            Some(0.0)
        } else {
            typed_number(&amount.join(" "))
        }
    };
    let show = |value| {
        if value == 0.0 {
            "none".to_owned()
        } else {
            number(value)
        }
    };
    let typed = reading(ui, &mut value, show, "an amount such as 3,500", read)
        .range(0.0..=Weight::MOST.0)
        .speed(10.0);
    let is_changed = named(ui.add_sized([width, ROW - 2.0], typed), name).changed();
    if is_changed {
        *cost = (value > 0.0).then_some(value);
    }
    is_changed
}
