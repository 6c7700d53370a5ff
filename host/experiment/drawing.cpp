#include "host/experiment/drawing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "host/experiment/document.hpp"
#include "src/io/write/escape.hpp"

namespace pfsp::experiment {
namespace {

constexpr double points_per_pixel = 0.625;  // 720 pixels then fill the 16 cm of a line

std::string tikz_colour(Colour colour) {
    return fmt::format("{{rgb,255:red,{};green,{};blue,{}}}", colour >> 16U, (colour >> 8U) & 0xFFU, colour & 0xFFU);
}

}  // namespace

std::size_t letters_in(const std::string& text) {
    return std::ranges::count_if(text, [](unsigned char byte) { return (byte & 0xC0U) != 0x80; });
}

std::string to_svg(const Drawing& drawing, const std::string& description) {
    std::string svg = fmt::format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {0:.0f} {1:.0f}\" width=\"{0:.0f}\" "
        "height=\"{1:.0f}\" role=\"img\" aria-label=\"{2}\" font-family=\"Helvetica, Arial, sans-serif\" "
        "font-size=\"{3}\" stroke-linejoin=\"round\">\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n",
        drawing.width, drawing.height, escape_html(description), font_size);
    for (const Stroke& stroke : drawing.strokes) {
        svg += stroke.fill ? "<polygon points=\"" : "<polyline points=\"";
        for (const Point point : stroke.points) svg += fmt::format("{:.1f},{:.1f} ", point.x, point.y);
        svg += fmt::format(R"(" fill="{}" stroke="#{:06x}" stroke-width="{}")",
                           stroke.fill ? fmt::format("#{:06x}", *stroke.fill) : "none", stroke.colour, stroke.width);
        if (!stroke.dashes.empty()) {
            svg += " stroke-dasharray=\"";
            for (const double length : stroke.dashes) svg += fmt::format("{} ", length);
            svg.back() = '"';
        }
        svg += "/>\n";
    }
    for (const Label& label : drawing.labels) {
        constexpr std::array anchors{"start", "middle", "end"};
        svg += fmt::format(
            "<text transform=\"translate({:.1f} {:.1f}){}\" y=\"{}\" text-anchor=\"{}\" fill=\"#{:06x}\"{}>{}</text>\n",
            label.at.x, label.at.y, label.upright ? " rotate(-90)" : "", font_size / 3,
            anchors[static_cast<int>(label.anchor)], ink, label.bold ? " font-weight=\"bold\"" : "",
            escape_html(label.text));
    }
    return svg + "</svg>\n";
}

std::string to_tikz(const Drawing& drawing) {
    std::string tikz = fmt::format(
        "\\begin{{tikzpicture}}[x={0}pt, y=-{0}pt, line join=round, inner sep=0pt, font=\\scriptsize]\n"
        "\\useasboundingbox (0,0) rectangle ({1:.0f},{2:.0f});\n",
        points_per_pixel, drawing.width, drawing.height);
    for (const Stroke& stroke : drawing.strokes) {
        tikz += fmt::format("\\path[draw={}, line width={:.2f}pt", tikz_colour(stroke.colour),
                            stroke.width * points_per_pixel);
        if (stroke.fill) tikz += ", fill=" + tikz_colour(*stroke.fill);
        if (!stroke.dashes.empty()) tikz += ", dash pattern=";
        for (std::size_t k = 0; k < stroke.dashes.size(); ++k) {
            tikz += fmt::format("{} {:.2f}pt",
                                k == 0       ? "on"
                                : k % 2 == 0 ? " on"
                                             : " off",
                                stroke.dashes[k] * points_per_pixel);
        }
        const char* joint = "] ";
        for (const Point point : stroke.points) {
            tikz += fmt::format("{}({:.1f},{:.1f})", std::exchange(joint, "--"), point.x, point.y);
        }
        tikz += stroke.fill ? "--cycle;\n" : ";\n";
    }
    for (const Label& label : drawing.labels) {
        constexpr std::array anchors{"mid west", "mid", "mid east"};
        tikz += fmt::format("\\node[anchor={}{}] at ({:.1f},{:.1f}) {{{}{}}};\n",
                            anchors[static_cast<int>(label.anchor)], label.upright ? ", rotate=90" : "", label.at.x,
                            label.at.y, label.bold ? "\\bfseries " : "", escape_latex(label.text));
    }
    return tikz + "\\end{tikzpicture}";
}

}  // namespace pfsp::experiment
