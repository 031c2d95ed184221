#ifndef WCDP_EXPERIMENTS_RENDER_LATEX_TEXT_H_
#define WCDP_EXPERIMENTS_RENDER_LATEX_TEXT_H_

#include <string>

#include "absl/strings/string_view.h"

namespace wcdp {

// Text as pdfLaTeX will set it with no package: its special characters escaped,
// and Greek letters and common mathematical signs written as commands.
std::string LatexText(absl::string_view text);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_LATEX_TEXT_H_
