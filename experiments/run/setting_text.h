#ifndef WCDP_EXPERIMENTS_RUN_SETTING_TEXT_H_
#define WCDP_EXPERIMENTS_RUN_SETTING_TEXT_H_

#include <string>

#include "absl/status/status.h"
#include "solvers/common/settings.pb.h"

namespace wcdp {

// What a field of Settings takes, such as "NUMBER" or "random|discounted".
std::string SettingChoices(const google::protobuf::FieldDescriptor& field);

// Sets it from text, with commas between a list's entries. An error starts with
// the field's name.
absl::Status SetSetting(const google::protobuf::FieldDescriptor& field,
                        const std::string& value, Settings* settings);

}  // namespace wcdp

#endif  // WCDP_EXPERIMENTS_RUN_SETTING_TEXT_H_
