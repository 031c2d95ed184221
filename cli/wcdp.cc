#include "cli/command_line.h"

int main(int argc, char** argv) {
  return wcdp::RunCommandLine({argv + 1, argv + argc});
}
