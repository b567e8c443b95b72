//! Boxes in which a number is dragged or typed. What cannot be read is refused in words.

use egui::{Context, DragValue, Id, Ui, emath::Numeric};

use super::theme::ROW;
use super::widgets::named;
use crate::import::typed_number;
use crate::study::{Distance, Measure, Tag};
use crate::wording::number;

const REFUSAL: &str = "refused number";
const NO_COST: &str = "cost";

/// What a box could not read since this was last asked.
pub fn take_refusal(ctx: &Context) -> Option<String> {
    ctx.data_mut(|data| data.remove_temp(Id::unique(REFUSAL)))
}

fn reading<'a>(
    ui: &Ui,
    value: &'a mut impl Numeric,
    expected: &'a str,
    read: impl Fn(&str) -> Option<f64> + 'a,
) -> DragValue<'a> {
    let ctx = ui.ctx().clone();
    DragValue::new(value).update_while_editing(false).custom_parser(move |text| {
        let (text, value) = (text.trim(), read(text.trim()));
        if value.is_none() && !text.is_empty() {
            let refusal = format!("“{text}” is not {expected}, so the box keeps its value.");
            ctx.data_mut(|data| data.insert_temp(Id::unique(REFUSAL), refusal));
        }
        value
    })
}

pub fn plain<'a>(ui: &Ui, value: &'a mut impl Numeric) -> DragValue<'a> {
    reading(ui, value, "a number", typed_number)
}

/// A length along the network, in kilometres, miles or minutes unless another unit is typed.
/// Returns whether it changed.
pub fn length(ui: &mut Ui, name: &str, length: &mut f64, measure: Measure) -> bool {
    let (unit, size) = measure.large_unit();
    let (mut value, suffix) = (*length / size, format!(" {unit}").trim_end().to_owned());
    let read = |text: &str| {
        let (digits, own_unit) = text.split_at(text.trim_end_matches(char::is_alphabetic).len());
        let typed = typed_number(digits)?;
        if own_unit.is_empty() {
            return Some(typed);
        }
        Some(format!("{typed}{own_unit}").parse::<Distance>().ok()?.in_unit(measure.unit).ok()? / size)
    };
    let (speed, expected) = ((value / 100.0).max(1e-4), format!("a length such as 2{suffix}"));
    let typed = reading(ui, &mut value, &expected, read)
        .range(1e-9..=1e12)
        .clamp_existing_to_range(false)
        .speed(speed)
        .suffix(suffix)
        .custom_formatter(|value, _| number(value));
    let is_changed = named(ui.add(typed), name).changed();
    if is_changed {
        *length = value * size;
    }
    is_changed
}

/// A cost, where 0 or an empty box stands for none. Returns whether it changed.
pub fn cost(ui: &mut Ui, subject: &str, cost: &mut Option<f64>) -> bool {
    let mut value = cost.unwrap_or(0.0);
    let read = |text: &str| {
        // Only a currency's code is dropped: the letter of "3k" is part of the amount.
        let is_currency = |word: &&str| word.len() == 3 && word.bytes().all(|byte| byte.is_ascii_uppercase());
        let amount: Vec<&str> = text.split_whitespace().filter(|word| !is_currency(word)).collect();
        if text.is_empty() || text == NO_COST { Some(0.0) } else { typed_number(&amount.join(" ")) }
    };
    let typed = reading(ui, &mut value, "an amount such as 3,500", read)
        .range(0.0..=Tag::MOST_WEIGHT)
        .speed(10.0)
        .custom_formatter(|value, _| if value == 0.0 { NO_COST.to_owned() } else { number(value) });
    let is_changed = named(ui.add_sized([58.0, ROW - 2.0], typed), &format!("Cost of {subject}"))
        .on_hover_text("Rent or cost")
        .changed();
    if is_changed {
        *cost = (value > 0.0).then_some(value);
    }
    is_changed
}
