#include "plan/dual/ipopt_run.hpp"

#include <dlfcn.h>
#include <fmt/core.h>

#include <IpIpoptApplication.hpp>
#include <IpTNLP.hpp>
#include <algorithm>
#include <chrono>
#include <mutex>
#include <sstream>

#include "lanefree/error.hpp"

namespace lanefree::dual {
namespace {

using Ipopt::Index;
using Ipopt::Number;

void copy_entries(const std::vector<Entry>& entries, Index* rows, Index* columns) {
  for (const Entry& entry : entries) {
    *rows++ = entry.row;
    *columns++ = entry.column;
  }
}

class Adapter final : public Ipopt::TNLP {
 public:
  Adapter(const Program& program, const std::function<bool()>& must_stop, Solution& solution)
      : program_(program), must_stop_(must_stop), solution_(solution) {}

  bool get_nlp_info(Index& variables, Index& rows, Index& jacobian, Index& hessian, IndexStyleEnum& style) override {
    variables = static_cast<Index>(program_.variables().size());
    rows = static_cast<Index>(program_.rows().size());
    jacobian = static_cast<Index>(program_.jacobian_entries().size());
    hessian = static_cast<Index>(program_.hessian_entries().size());
    style = C_STYLE;
    return true;
  }

  bool get_bounds_info(Index, Number* least, Number* most, Index, Number* row_least, Number* row_most) override {
    for (const Variable& variable : program_.variables()) {
      *least++ = variable.range.least;
      *most++ = variable.range.most;
    }
    for (const Range& range : program_.rows()) {
      *row_least++ = range.least;
      *row_most++ = range.most;
    }
    return true;
  }

  bool get_starting_point(Index, bool, Number* x, bool, Number*, Number*, Index, bool, Number*) override {
    for (const Variable& variable : program_.variables()) *x++ = variable.start;
    return true;
  }

  bool eval_f(Index, const Number* x, bool, Number& value) override {
    value = program_.objective(x);
    return true;
  }

  bool eval_grad_f(Index, const Number* x, bool, Number* values) override {
    program_.gradient(x, values);
    return true;
  }

  bool eval_g(Index, const Number* x, bool, Index, Number* values) override {
    program_.constraints(x, values);
    return true;
  }

  bool eval_jac_g(Index, const Number* x, bool, Index, Index, Index* rows, Index* columns, Number* values) override {
    if (values == nullptr) {
      copy_entries(program_.jacobian_entries(), rows, columns);
    } else {
      program_.jacobian(x, values);
    }
    return true;
  }

  bool eval_h(Index, const Number* x, bool, Number objective_factor, Index, const Number* multipliers, bool, Index,
              Index* rows, Index* columns, Number* values) override {
    if (values == nullptr) {
      copy_entries(program_.hessian_entries(), rows, columns);
    } else {
      program_.hessian(x, objective_factor, multipliers, values);
    }
    return true;
  }

  bool intermediate_callback(Ipopt::AlgorithmMode, Index iteration, Number, Number, Number, Number, Number, Number,
                             Number, Number, Index, const Ipopt::IpoptData*,
                             Ipopt::IpoptCalculatedQuantities*) override {
    solution_.iterations = iteration;
    return !must_stop_();
  }

  void finalize_solution(Ipopt::SolverReturn, Index count, const Number* x, const Number*, const Number*, Index,
                         const Number*, const Number*, Number, const Ipopt::IpoptData*,
                         Ipopt::IpoptCalculatedQuantities*) override {
    if (x != nullptr && std::all_of(x, x + count, [](double value) { return std::isfinite(value); })) {
      solution_.x.assign(x, x + count);
    }
  }

 private:
  const Program& program_;
  const std::function<bool()>& must_stop_;
  Solution& solution_;
};

/// Holds OpenBLAS to one thread where it is the system's BLAS: the fronts are too small to share out, and sums in
/// another order would give another plan. The reference BLAS has no threads.
class OneBlasThread {
 public:
  OneBlasThread() {
    if (get_ == nullptr || set_ == nullptr) return;
    before_ = get_();
    set_(1);
  }
  OneBlasThread(const OneBlasThread&) = delete;
  OneBlasThread& operator=(const OneBlasThread&) = delete;
  ~OneBlasThread() {
    if (before_ > 0) set_(before_);
  }

 private:
  int (*get_)() = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, "openblas_get_num_threads"));
  void (*set_)(int) = reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT, "openblas_set_num_threads"));
  int before_ = 0;
};

/// No number has a decimal point: Ipopt reads them in the calling program's locale, which may want a comma.
std::string option_text(Start start) {
  // Pivot order 6 is QAMD, which expects a dense column such as the crossing time's, and gives the same order each run.
  std::string text =
      "linear_solver mumps\n mumps_pivot_order 6\n mumps_mem_percent 100\n"
      "max_iter 500\n tol 1e-5\n constr_viol_tol 1e-5\n"
      "acceptable_tol 1e-2\n acceptable_constr_viol_tol 1e-4\n acceptable_compl_inf_tol 1e-4\n"
      "acceptable_obj_change_tol 1e-6\n acceptable_iter 4\n";
  if (start == Start::guess) return text;
  return text + fmt::format(
                    "mu_init {0}\n bound_mult_init_method mu-based\n"
                    "bound_push {0}\n bound_frac {0}\n slack_bound_push {0}\n slack_bound_frac {0}\n",
                    start == Start::close ? "1e-3" : "1e-2");
}

std::string ending_of(Ipopt::ApplicationReturnStatus status) {
  switch (status) {
    case Ipopt::Solve_Succeeded:
    case Ipopt::Solved_To_Acceptable_Level:
      return "converged";
    case Ipopt::Infeasible_Problem_Detected:
    case Ipopt::Restoration_Failed:
      return "found no feasible point";
    case Ipopt::Maximum_Iterations_Exceeded:
      return "ran out of iterations";
    case Ipopt::Search_Direction_Becomes_Too_Small:
    case Ipopt::Error_In_Step_Computation:
      return "found no step to take";
    case Ipopt::Diverging_Iterates:
    case Ipopt::Invalid_Number_Detected:
      return "diverged";
    case Ipopt::User_Requested_Stop:
      return "was stopped";
    case Ipopt::Not_Enough_Degrees_Of_Freedom:
      return "has too few intervals to meet the goals";
    case Ipopt::Insufficient_Memory:
      throw EnvironmentError("Ipopt ran out of memory; use fewer vehicles or intervals, or the fast solver");
    case Ipopt::Invalid_Option:
      throw EnvironmentError("this Ipopt refuses lanefree's options; it must be 3.11 or later, built with MUMPS");
    default:
      return fmt::format("failed with status {}", static_cast<int>(status));
  }
}

}  // namespace

Solution run_ipopt(const Program& program, Start start, const std::function<bool()>& must_stop) {
  Solution solution{.ending = ending_of(Ipopt::User_Requested_Stop)};
  for (const Variable& variable : program.variables()) solution.x.push_back(variable.start);

  static std::timed_mutex one_at_a_time;
  std::unique_lock turn(one_at_a_time, std::defer_lock);
  do {
    if (must_stop()) return solution;
  } while (!turn.try_lock_until(std::chrono::system_clock::now() + std::chrono::milliseconds(20)));
  const OneBlasThread blas;

  // With no console Ipopt prints nothing, and given a stream it does not look for ipopt.opt.
  const Ipopt::SmartPtr<Ipopt::IpoptApplication> ipopt = new Ipopt::IpoptApplication(/*create_console_out=*/false);
  ipopt->RethrowNonIpoptException(true);
  std::istringstream options(option_text(start));
  Ipopt::ApplicationReturnStatus status = ipopt->Initialize(options);
  if (status == Ipopt::Solve_Succeeded) status = ipopt->OptimizeTNLP(new Adapter(program, must_stop, solution));
  solution.converged = status == Ipopt::Solve_Succeeded || status == Ipopt::Solved_To_Acceptable_Level;
  solution.ending = ending_of(status);
  return solution;
}

}  // namespace lanefree::dual
