//! The window's type, spacing and styles. Its colours are the [`Palette`]'s.

use std::sync::Arc;

use egui::{
    Color32, CornerRadius, FontData, FontFamily, FontId, Frame, Margin, Shadow, Stroke, TextStyle,
    Theme, vec2,
};

use super::icons;
use crate::draw::shapes::text;
use crate::draw::{Colour, Palette};

pub const SMALL: f32 = 4.0;
pub const GAP: f32 = 8.0;
pub const WIDE: f32 = 12.0;
/// The height of a control, and of a row of a list.
pub const ROW: f32 = 26.0;

pub fn colour(Colour([red, green, blue, alpha]): Colour) -> Color32 {
    Color32::from_rgba_unmultiplied(red, green, blue, alpha)
}

pub fn palette(ui: &egui::Ui) -> &'static Palette {
    Palette::of(ui.visuals().dark_mode)
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

fn shadow(palette: &Palette) -> Shadow {
    Shadow {
        offset: [0, 3],
        blur: 12,
        spread: 0,
        color: Color32::from_black_alpha(if palette.is_dark { 110 } else { 30 }),
    }
}

pub fn panel(palette: &Palette, margin: Margin) -> Frame {
    Frame::new()
        .fill(colour(palette.panel))
        .inner_margin(margin)
}

/// Something that floats: over the map, or over the whole window.
pub fn card(palette: &Palette, margin: f32) -> Frame {
    panel(palette, Margin::same(margin as i8))
        .corner_radius(10)
        .stroke(Stroke::new(1.0, colour(palette.hairline)))
        .shadow(shadow(palette))
}

pub fn install(ctx: &egui::Context, theme: egui::ThemePreference) {
    let mut fonts = egui::FontDefinitions::default();
    let fallbacks = fonts
        .families
        .remove(&FontFamily::Proportional)
        .unwrap_or_default();
    for (name, font) in [
        ("regular", text::REGULAR),
        ("bold", text::BOLD),
        ("icons", icons::FONT),
    ] {
        fonts
            .font_data
            .insert(name.to_owned(), Arc::new(FontData::from_static(font)));
    }
    for (family, first) in [
        (FontFamily::Proportional, "regular"),
        (bold(1.0).family, "bold"),
    ] {
        fonts.families.insert(
            family,
            // With the icons as a fallback, one string can hold both an icon and words.
            [first.to_owned(), "icons".to_owned()]
                .into_iter()
                .chain(fallbacks.clone())
                .collect(),
        );
    }
    ctx.set_fonts(fonts);
    for theme in [Theme::Light, Theme::Dark] {
        ctx.style_mut_of(theme, |style| {
            restyle(style, Palette::of(theme == Theme::Dark))
        });
    }
    ctx.set_theme(theme);
    // For a desktop that does not say which it prefers.
    ctx.options_mut(|options| options.fallback_theme = Theme::Light);
}

fn restyle(style: &mut egui::Style, palette: &Palette) {
    let sizes = [
        (TextStyle::Small, 11.5),
        (TextStyle::Body, 13.0),
        (TextStyle::Button, 13.0),
    ];
    style
        .text_styles
        .extend(sizes.map(|(text, size)| (text, FontId::proportional(size))));
    style.text_styles.insert(TextStyle::Heading, bold(17.0));
    style.interaction.selectable_labels = false;

    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(GAP, 6.0);
    spacing.button_padding = vec2(GAP, SMALL);
    spacing.interact_size = vec2(36.0, ROW - 2.0);
    spacing.menu_margin = Margin::same(6);
    spacing.icon_width = 15.0;
    spacing.slider_rail_height = 4.0;
    spacing.tooltip_width = 300.0;
    spacing.combo_height = 320.0;

    let visuals = &mut style.visuals;
    let [panel, well, hairline, ink, muted, accent] = [
        palette.panel,
        palette.well,
        palette.hairline,
        palette.ink,
        palette.muted,
        palette.accent,
    ]
    .map(colour);
    visuals.panel_fill = panel;
    visuals.window_fill = panel;
    visuals.extreme_bg_color = well;
    visuals.faint_bg_color = well;
    visuals.window_stroke = Stroke::new(1.0, hairline);
    visuals.popup_shadow = shadow(palette);
    visuals.menu_corner_radius = CornerRadius::same(8);
    visuals.weak_text_color = Some(muted);
    visuals.hyperlink_color = accent;
    visuals.warn_fg_color = colour(palette.caution);
    visuals.selection.bg_fill = colour(palette.panel.towards(palette.accent, 0.2));
    visuals.selection.stroke = Stroke::new(1.0, accent);
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    visuals.text_cursor.stroke.color = accent;

    let widgets = &mut visuals.widgets;
    let states = [
        (
            &mut widgets.noninteractive,
            panel,
            Stroke::new(1.0, hairline),
        ),
        (&mut widgets.inactive, well, Stroke::NONE),
        (&mut widgets.hovered, hairline, Stroke::NONE),
        (&mut widgets.active, hairline, Stroke::new(1.0, accent)),
        (&mut widgets.open, hairline, Stroke::NONE),
    ];
    for (state, fill, outline) in states {
        state.weak_bg_fill = fill;
        state.bg_fill = colour(palette.hairline.towards(palette.dot, 0.22));
        state.bg_stroke = outline;
        state.fg_stroke = Stroke::new(1.3, ink);
        state.corner_radius = CornerRadius::same(5);
        state.expansion = 0.0;
    }
}
