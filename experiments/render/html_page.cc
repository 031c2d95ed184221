#include "experiments/render/html_page.h"

#include "absl/strings/str_cat.h"
#include "experiments/render/sheet.h"

namespace wcdp {
namespace {

constexpr char kCommonStyle[] = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #222; background: #fff; max-width: 72rem; margin: 0 auto; padding: 1rem; overflow-wrap: anywhere; }
h2 { margin: 2.5rem 0 0; padding-top: 1rem; border-top: 2px solid #222; }
.scroll, figure { overflow-x: auto; max-width: 100%; margin: 0; }
.plots { display: flex; flex-wrap: wrap; gap: 1rem; margin: 1rem 0; }
svg { max-width: 100%; height: auto; }
.wide svg { max-width: none; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; font-size: 14px; }
th, td { padding: .1rem .6rem; text-align: left; white-space: nowrap; }
thead, tbody { border-bottom: 1px solid #bbb; }
.number { text-align: right; }
.note { color: #555; font-size: 14px; margin: .3rem 0; }
@media (max-width: 600px) { table { font-size: 10px; } th, td { padding: .1rem .2rem; } h2 { font-size: 1.15rem; } }
)";

}  // namespace

std::string HtmlPage(absl::string_view title, absl::string_view style,
                     absl::string_view body) {
  return absl::StrCat(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>)",
                      EscapeHtml(title), "</title>\n<style>", kCommonStyle,
                      style, "</style></head><body>\n<h1>", EscapeHtml(title),
                      "</h1>\n", body, "</body></html>\n");
}

}  // namespace wcdp
