#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "host/experiment/document.hpp"
#include "src/io/write/escape.hpp"

namespace pfsp::experiment {
namespace {

constexpr std::string_view preamble = R"tex(\documentclass[a4paper]{article}
\usepackage[margin=2.4cm]{geometry}
\usepackage{booktabs,graphicx,longtable,tikz}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\LTcapwidth}{\linewidth}
\date{}
\author{}
)tex";

/// Shrinks what is wider than the line. Written out each time, so that a pasted table needs no macro of ours.
constexpr std::string_view fit_to_line = "\\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{%\n";

std::string headings_of(const Table& table) {
    std::string groups;
    std::string rules;
    int first = 1;
    for (const auto& [group, span] : table.groups()) {
        groups += fmt::format("{}\\multicolumn{{{}}}{{c}}{{{}}}", first == 1 ? "" : " & ", span, escape_latex(group));
        if (!group.empty()) rules += fmt::format("\\cmidrule(lr){{{}-{}}}", first, first + span - 1);
        first += span;
    }
    std::string text = groups.empty() ? "\\toprule\n" : fmt::format("\\toprule\n{} \\\\\n{}\n", groups, rules);
    const char* joint = "";
    for (const Column& column : table.columns) text += std::exchange(joint, " & ") + escape_latex(column.title);
    return text + " \\\\\n\\midrule\n";
}

std::string rows_of(const Table& table) {
    std::string text;
    for (const auto& row : table.rows) {
        if (table.ends_in_total && &row == &table.rows.back()) text += "\\midrule\n";
        const char* joint = "";
        for (const Cell& cell : row) {
            text += std::exchange(joint, " & ");
            text += cell.bold ? "\\textbf{" + escape_latex(cell.text) + '}' : escape_latex(cell.text);
        }
        text += " \\\\\n";
    }
    return text + "\\bottomrule\n";
}

struct Latex {
    // Many floats in a row would overflow LaTeX's queue, and drift from their heading.
    std::string operator()(const Heading& heading) const {
        return "\\clearpage\n\\section*{" + escape_latex(heading.text) + "}\n";
    }

    std::string operator()(const Paragraph& paragraph) const {
        const std::string text = escape_latex(paragraph.text);
        return paragraph.warning ? "\\textbf{" + text + "}\n" : text + '\n';
    }

    std::string operator()(const Facts& facts) const {
        std::string list = "\\begin{description}\\raggedright\\setlength{\\itemsep}{0pt}\n";
        for (const auto& [name, text] : facts.items) {
            list += fmt::format("\\item[{{{}}}] {}\n", escape_latex(name), escape_latex(text));
        }
        return list + "\\end{description}\n";
    }

    std::string operator()(const Table& table) const {
        constexpr std::size_t rows_on_a_page = 50;
        std::string alignment;
        for (const Column& column : table.columns) alignment += column.left ? 'l' : 'r';
        const std::string caption =
            fmt::format("\\caption{{{}}}\\label{{tab:{}}}", escape_latex(table.caption), table.id);
        if (table.rows.size() > rows_on_a_page) {
            return fmt::format(
                "{{\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}\n\\begin{{longtable}}{{{0}}}\n{1}\\\\\n"
                "{2}\\endfirsthead\n{2}\\endhead\n{3}\\end{{longtable}}}}\n",
                alignment, caption, headings_of(table), rows_of(table));
        }
        return fmt::format(
            "\\begin{{table}}[!htbp]\n\\centering\\small\n{}\\smallskip\n{}\\begin{{tabular}}{{{}}}\n{}{}"
            "\\end{{tabular}}}}\n\\end{{table}}\n",
            caption, fit_to_line, alignment, headings_of(table), rows_of(table));
    }

    std::string operator()(const Figure& figure) const {
        return fmt::format(
            "\\begin{{figure}}[!htbp]\n\\centering\n{}{}}}\n\\caption{{{}}}\\label{{fig:{}}}\n\\end{{figure}}\n",
            fit_to_line, to_tikz(figure.drawing), escape_latex(figure.caption), figure.id);
    }
};

}  // namespace

std::string escape_latex(const std::string& text) {
    using Pair = std::pair<std::string_view, std::string_view>;
    // Brackets and stars are braced because \\ at the end of the row before would take them as its argument.
    static constexpr std::array<Pair, 21> replacements{{
        {"\\", "\\textbackslash{}"},
        {"{", "\\{"},
        {"}", "\\}"},
        {"$", "\\$"},
        {"&", "\\&"},
        {"#", "\\#"},
        {"%", "\\%"},
        {"_", "\\_"},
        {"^", "\\textasciicircum{}"},
        {"~", "\\textasciitilde{}"},
        {"<", "$<$"},
        {">", "$>$"},
        {"|", "$|$"},
        {"[", "{[}"},
        {"*", "{*}"},
        {"--", "-{}-"},
        {"×", "$\\times$"},
        {"±", "$\\pm$"},
        {"−", "$-$"},
        {"–", "--"},
        {"µ", "$\\mu$"},
    }};
    const std::string clean = escape_terminal(text);
    std::string escaped;
    for (std::string_view rest = clean; !rest.empty();) {
        const auto* found =
            std::ranges::find_if(replacements, [&](const Pair& pair) { return rest.starts_with(pair.first); });
        const Pair pair = found == replacements.end() ? Pair{rest.substr(0, 1), rest.substr(0, 1)} : *found;
        escaped += pair.second;
        rest.remove_prefix(pair.first.size());
    }
    return escaped;
}

std::string to_latex(const Document& document) {
    std::string text =
        fmt::format("{}\\title{{{}}}\n\\begin{{document}}\n\\maketitle\n", preamble, escape_latex(document.title));
    for (const Block& block : document.blocks) text += '\n' + std::visit(Latex{}, block);
    return text + "\n\\end{document}\n";
}

}  // namespace pfsp::experiment
