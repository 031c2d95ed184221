#ifndef WCDP_EXPERIMENTS_RENDER_HTML_PAGE_H_
#define WCDP_EXPERIMENTS_RENDER_HTML_PAGE_H_

#include <string>

#include "absl/strings/string_view.h"

namespace wcdp {

// A whole page that needs no other file, headed by its title. `style` is added
// to the rules that all our pages have.
std::string HtmlPage(absl::string_view title, absl::string_view style,
                     absl::string_view body);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RENDER_HTML_PAGE_H_
