// The wcdp command on several machines. Each rank runs every size-th task on
// its own threads, and all then exchange their results, so the table is the
// same as one process gives.

#include <mpi.h>

#include <exception>
#include <iostream>
#include <string>
#include <vector>

#include "absl/strings/str_cat.h"
#include "cli/command_line.h"
#include "solvers/common/parallel.h"

namespace wcdp {
namespace {

// An exception would take this rank past the exchange that the others wait in.
absl::StatusOr<TaskResult> RunOrFail(const TaskFunction& run, int task) {
  try {
    return run(task);
  } catch (const std::exception& error) {
    return absl::InternalError(absl::StrCat("a rank failed: ", error.what()));
  }
}

class Cluster {
 public:
  Cluster() {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
  }

  bool is_first() const { return rank_ == 0; }

  absl::StatusOr<std::vector<TaskResult>> Run(int count,
                                              const TaskFunction& run) {
    if (!AllGoOn(true)) {
      return absl::InternalError(
          "another rank has stopped; check that all ranks see the same files");
    }
    try {
      return RunAndExchange(count, run);
    } catch (const std::exception& error) {
      // The ranks may now be in different collectives, and cannot meet again.
      std::cerr << "wcdp: rank " << rank_ << " failed: " << error.what()
                << "\n";
      MPI_Abort(MPI_COMM_WORLD, 1);
      throw;
    }
  }

  // Ranks meet here before each run and when they stop, so that none is left
  // waiting for one that has failed.
  bool AllGoOn(bool this_one) {
    if (going_ == 0) return false;
    going_ = this_one ? 1 : 0;
    MPI_Allreduce(MPI_IN_PLACE, &going_, 1, MPI_INT, MPI_MIN, MPI_COMM_WORLD);
    return going_ == 1;
  }

 private:
  absl::StatusOr<std::vector<TaskResult>> RunAndExchange(
      int count, const TaskFunction& run) const {
    // For each task: a status code, then the result or the error's message.
    std::vector<std::string> replies(count);
    TryParallelFor((count - rank_ + size_ - 1) / size_, [&](int i) {
      const int task = rank_ + i * size_;
      const absl::StatusOr<TaskResult> result = RunOrFail(run, task);
      replies[task] = static_cast<char>(result.status().code()) +
                      (result.ok() ? result->SerializeAsString()
                                   : std::string(result.status().message()));
      return result.status();
    }).IgnoreError();  // The error travels in its reply.

    // A rank skips only tasks after one that failed, so that one is met first.
    std::vector<TaskResult> results(count);
    for (int task = 0; task < count; ++task) {
      std::string& reply = replies[task];
      int length = static_cast<int>(reply.size());
      MPI_Bcast(&length, 1, MPI_INT, task % size_, MPI_COMM_WORLD);
      reply.resize(length);
      MPI_Bcast(reply.data(), length, MPI_CHAR, task % size_, MPI_COMM_WORLD);
      const absl::Status status(static_cast<absl::StatusCode>(reply[0]),
                                reply.substr(1));
      if (!status.ok()) return status;
      if (!results[task].ParseFromString(reply.substr(1)))
        return absl::DataLossError("a rank sent a damaged result");
    }
    return results;
  }

  int rank_ = 0;
  int size_ = 1;
  int going_ = 1;
};

}  // namespace
}  // namespace wcdp

int main(int argc, char** argv) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  if (provided < MPI_THREAD_FUNNELED) {
    std::cerr << "wcdp: this MPI library does not allow threads\n";
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
  wcdp::Cluster cluster;
  const wcdp::Host host{[&](int count, const wcdp::TaskFunction& run) {
                          return cluster.Run(count, run);
                        },
                        cluster.is_first()};
  const int status = wcdp::RunCommandLine({argv + 1, argv + argc}, host);
  cluster.AllGoOn(false);
  MPI_Finalize();
  return status;
}
