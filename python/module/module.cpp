#include <cstring>
#include <system_error>

#include "call.hpp"
#include "lanefree/error.hpp"
#include "lanefree/flow.hpp"
#include "lanefree/version.hpp"
#include "model/options.hpp"

namespace lanefree::python {
namespace {

/// A message may hold a file's name, which need not be UTF-8.
void set_python_error(const char* type, const char* message) {
  const nb::object text = nb::steal(PyUnicode_DecodeUTF8(message, std::strlen(message), "backslashreplace"));
  PyErr_SetObject(nb::module_::import_("lanefree.errors").attr(type).ptr(), text.ptr());
}

void translate_error(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    set_python_error("InputError", error.what());
  } catch (const EnvironmentError& error) {
    set_python_error("EnvironmentFailure", error.what());
  } catch (const std::system_error& error) {
    set_python_error("EnvironmentFailure", error.what());
  }
}

nb::list news_of(Call& call) {
  nb::list news;
  for (const Progress& one : call.take_news()) {
    news.append(nb::make_tuple(one.step, one.share_done, one.seconds_left, one.is_result));
  }
  return news;
}

void bind_defaults(nb::module_& module) {
  module.attr("most_threads") = static_cast<int>(threads_range.most);
  module.attr("default_effort") = PlanOptions().effort;
  module.attr("default_seed") = PlanOptions().seed;
  module.attr("default_intervals") = PlanOptions().intervals;
  module.attr("default_t_min_tolerance") = StudyOptions().t_min_tolerance;
  module.attr("default_duration") = FlowOptions().duration;
  module.attr("default_warm_up") = FlowOptions().warm_up;
  module.attr("default_replications") = FlowOptions().replications;
}

void bind_module(nb::module_& module) {
  nb::set_leak_warnings(false);  // a notebook's objects often outlive the module
  nb::register_exception_translator(translate_error);
  module.attr("version") = std::string(version());
  nb::class_<Call>(module, "Call").def(nb::init<>()).def("stop", &Call::stop).def("take_news", news_of);
  bind_defaults(module);
  bind_files(module);
  bind_crossings(module);
  bind_controllers(module);
  bind_studies(module);
}

}  // namespace
}  // namespace lanefree::python

NB_MODULE(_core, module) { lanefree::python::bind_module(module); }
