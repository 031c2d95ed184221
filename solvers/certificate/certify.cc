#include "solvers/certificate/certify.h"

#include <cmath>
#include <utility>

#include "absl/strings/str_format.h"
#include "google/protobuf/util/json_util.h"
#include "models/common/message_file.h"
#include "models/common/status_macros.h"
#include "solvers/certificate/relaxation_claim.h"
#include "solvers/certificate/separable_claims.h"
#include "solvers/common/limits.h"
#include "solvers/solver_options.h"

namespace wcdp {

absl::StatusOr<Certified> Certify(const Problem& problem,
                                  const CertificateOptions& options) {
  WCDP_ASSIGN_OR_RETURN(Model given, Model::Create(problem));
  // The checker takes no action to be prohibitive, so nor may its advice.
  FiniteInstance instance(std::move(given), Streams(options.seed).scenarios,
                          {.misfits = options.settings.keep_misfits(),
                           .prohibitive_actions = true});
  const Model& model = instance.model();
  const FiniteOptions own = FiniteOptions::From(options.settings);
  Certified certified;
  Certificate& certificate = certified.certificate;
  certificate.set_format_version(kFormatVersion);
  *certificate.mutable_problem() = problem;
  EscapeInvalidUtf8(certificate.mutable_problem());
  const auto add = [&](const char* method,
                       absl::StatusOr<Certificate::Claim> claim) {
    if (!claim.ok()) {
      certified.summary.push_back(absl::StrCat(
          method, " is left out: ", claim.status().message(), "."));
      return absl::IsCancelled(claim.status()) || certificate.claims().empty()
                 ? At(method, claim.status())
                 : absl::OkStatus();
    }
    claim->set_value(model.ForUser(claim->value()));
    std::string line = absl::StrFormat(
        "%s: the optimal %s %.10g", method,
        model.in_costs() ? "cost is at least" : "reward is at most",
        claim->value());
    if (claim->has_penalty())
      absl::StrAppendFormat(&line,
                            ", with a standard error of %.3g over %d scenarios",
                            claim->standard_error(), claim->scenarios_size());
    if (claim->has_note()) absl::StrAppend(&line, "; ", claim->note());
    certified.summary.push_back(line + ".");
    *certificate.add_claims() = *std::move(claim);
    return absl::OkStatus();
  };
  WCDP_RETURN_IF_ERROR(add("lagrangian", ClaimLagrangian(instance, own)));
  const Limits limits(options.settings.has_total_seconds()
                          ? options.settings.total_seconds()
                          : HUGE_VAL);
  if (options.alp) WCDP_RETURN_IF_ERROR(add("alp", ClaimAlp(instance, own)));
  if (options.relaxation)
    WCDP_RETURN_IF_ERROR(add("information_certified",
                             ClaimRelaxation(instance, own, options.seed)));
  return certified;
}

absl::StatusOr<std::string> CertificateText(const Certificate& certificate) {
  // With no blanks, since it may have millions of numbers.
  google::protobuf::util::JsonPrintOptions options;
  options.preserve_proto_field_names = true;
  std::string json;
  if (!google::protobuf::util::MessageToJsonString(certificate, &json, options)
           .ok())
    return absl::ResourceExhaustedError(
        "the certificate is too large to write");
  return json + "\n";
}

}  // namespace wcdp
