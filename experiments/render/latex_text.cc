#include "experiments/render/latex_text.h"

#include <utility>
#include <vector>

#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"

namespace wcdp {

std::string LatexText(absl::string_view text) {
  static const auto* const replacements = [] {
    // Brackets and stars are braced, or the \\ before them would take them.
    auto* all = new std::vector<std::pair<std::string, std::string>>{
        {"\\", "\\textbackslash{}"},
        {"&", "\\&"},
        {"%", "\\%"},
        {"$", "\\$"},
        {"#", "\\#"},
        {"_", "\\_"},
        {"{", "\\{"},
        {"}", "\\}"},
        {"~", "\\textasciitilde{}"},
        {"^", "\\textasciicircum{}"},
        {"<", "\\textless{}"},
        {">", "\\textgreater{}"},
        {"|", "\\textbar{}"},
        {"[", "{[}"},
        {"]", "{]}"},
        {"*", "{*}"}};
    const std::vector<std::pair<std::string, std::string>> symbols = {
        {"α", "\\alpha"},
        {"β", "\\beta"},
        {"γ", "\\gamma"},
        {"δ", "\\delta"},
        {"ε", "\\varepsilon"},
        {"ζ", "\\zeta"},
        {"η", "\\eta"},
        {"θ", "\\theta"},
        {"ι", "\\iota"},
        {"κ", "\\kappa"},
        {"λ", "\\lambda"},
        {"μ", "\\mu"},
        {"ν", "\\nu"},
        {"ξ", "\\xi"},
        {"π", "\\pi"},
        {"ρ", "\\rho"},
        {"σ", "\\sigma"},
        {"ς", "\\varsigma"},
        {"τ", "\\tau"},
        {"υ", "\\upsilon"},
        {"φ", "\\varphi"},
        {"χ", "\\chi"},
        {"ψ", "\\psi"},
        {"ω", "\\omega"},
        {"Γ", "\\Gamma"},
        {"Δ", "\\Delta"},
        {"Θ", "\\Theta"},
        {"Λ", "\\Lambda"},
        {"Ξ", "\\Xi"},
        {"Π", "\\Pi"},
        {"Σ", "\\Sigma"},
        {"Υ", "\\Upsilon"},
        {"Φ", "\\Phi"},
        {"Ψ", "\\Psi"},
        {"Ω", "\\Omega"},
        {"≤", "\\leq"},
        {"≥", "\\geq"},
        {"≠", "\\neq"},
        {"≈", "\\approx"},
        {"∞", "\\infty"},
        {"∑", "\\sum"},
        {"∈", "\\in"},
        {"√", "\\surd"},
        {"−", "-"},
        {"′", "'"},
        {"ο", "o"},
    };
    for (const auto& [symbol, command] : symbols)
      all->emplace_back(symbol, absl::StrCat("$", command, "$"));
    return all;
  }();
  return absl::StrReplaceAll(text, *replacements);
}

}  // namespace wcdp
