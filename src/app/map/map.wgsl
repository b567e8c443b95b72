// Roads as capsules with soft edges, coloured from the heat, and the backdrop as plain triangles.

struct Uniforms {
    centre: vec2<f32>,
    // The map's size in pixels.
    size: vec2<f32>,
    pixels_per_unit: f32,
    cutoff: f32,
    wants_linear: f32,
    // The heat holds the number of a colour of the ramp, and not a share.
    is_territories: f32,
    ranks: array<vec4<f32>, 16>,
    // Seven colours from better to worse, then the one for roads past the cutoff.
    ramp: array<vec4<f32>, 8>,
    colours: array<vec4<f32>, 32>,
    // The width in pixels, and whether the heat colours it.
    pens: array<vec4<f32>, 32>,
}

@group(0) @binding(0) var<uniform> view: Uniforms;
@group(0) @binding(1) var heat: texture_2d<f32>;

fn to_pixels(at: vec2<f32>) -> vec2<f32> {
    return (at - view.centre) * view.pixels_per_unit;
}

fn to_clip(pixels: vec2<f32>) -> vec4<f32> {
    return vec4(2.0 * pixels / view.size, 0.0, 1.0);
}

fn premultiplied(colour: vec4<f32>) -> vec4<f32> {
    return vec4(select(colour.rgb, pow(colour.rgb, vec3(2.2)), view.wants_linear > 0.5) * colour.a, colour.a);
}

fn sample_at(slot: u32) -> f32 {
    return textureLoad(heat, vec2(slot % 4096u, slot / 4096u), 0).r;
}

fn rank_at(index: u32) -> f32 {
    return view.ranks[index / 4u][index % 4u];
}

// The same as `HeatScale::rank` and `HeatScale::ramp_position`.
fn ramp_position(share: f32) -> f32 {
    var before = 0u;
    for (var stride = 32u; stride > 0u; stride /= 2u) {
        before += select(0u, stride, rank_at(before + stride) < share);
    }
    before = min(before, 62u);
    let low = rank_at(before);
    return sqrt((f32(before) + saturate((share - low) / max(rank_at(before + 1u) - low, 1e-12))) / 63.0);
}

struct Capsule {
    @builtin(position) clip: vec4<f32>,
    @location(0) colour: vec4<f32>,
    // Along and across the segment from its first end, then its length and its radius here, in pixels.
    @location(1) shape: vec4<f32>,
}

@vertex
fn segment_corner(
    @builtin(vertex_index) corner: u32,
    @location(0) ends: vec4<f32>,
    @location(1) slots: vec2<u32>,
    @location(2) shares: vec2<f32>,
    @location(3) ink: u32,
) -> Capsule {
    let is_last = corner >= 2u;
    var colour = view.colours[ink];
    var width = view.pens[ink].x;
    if view.pens[ink].y > 0.5 {
        let middle = f32(shares.x + shares.y > 1.0);
        let along = select(select(shares.x, shares.y, is_last), middle, view.is_territories > 0.5);
        let share = mix(sample_at(slots.x), sample_at(slots.y), along);
        if share > view.cutoff {
            colour = view.ramp[7];
        } else if view.is_territories > 0.5 {
            colour = view.ramp[min(u32(share + 0.5), 6u)];
            width *= 1.3;
        } else {
            let position = ramp_position(share);
            let before = min(u32(position * 6.0), 5u);
            colour = mix(view.ramp[before], view.ramp[before + 1u], position * 6.0 - f32(before));
            // The same as `HeatScale::widening`.
            width *= 1.0 + 0.7 * (1.0 - position) * (1.0 - position);
        }
    }
    // A line thinner than a pixel is a fainter one of a whole pixel.
    colour.a *= min(width, 1.0);
    let radius = max(width, 1.0) / 2.0;

    let start = to_pixels(ends.xy);
    let span = (ends.zw - ends.xy) * view.pixels_per_unit;
    let extent = length(span);
    let ahead = select(vec2(1.0, 0.0), span / max(extent, 1e-6), extent > 1e-4);
    let margin = radius + 0.5;
    let offset = vec2(select(-margin, extent + margin, is_last), select(-margin, margin, corner % 2u == 1u));
    let at = start + ahead * offset.x + vec2(-ahead.y, ahead.x) * offset.y;
    return Capsule(to_clip(at), premultiplied(colour), vec4(offset, extent, radius));
}

@fragment
fn segment_pixel(capsule: Capsule) -> @location(0) vec4<f32> {
    let from_axis = length(vec2(capsule.shape.x - clamp(capsule.shape.x, 0.0, capsule.shape.z), capsule.shape.y));
    return capsule.colour * saturate(capsule.shape.w + 0.5 - from_axis);
}

struct Fill {
    @builtin(position) clip: vec4<f32>,
    @location(0) colour: vec4<f32>,
}

@vertex
fn triangle_corner(@location(0) at: vec2<f32>, @location(1) ink: u32) -> Fill {
    return Fill(to_clip(to_pixels(at)), premultiplied(view.colours[ink]));
}

@fragment
fn triangle_pixel(fill: Fill) -> @location(0) vec4<f32> {
    return fill.colour;
}
