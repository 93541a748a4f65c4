// The Python extension: the kernel's functions as NumPy ufuncs and as C function pointers.
#define PY_SSIZE_T_CLEAN
#define NPY_NO_DEPRECATED_API NPY_2_0_API_VERSION
#define NPY_TARGET_VERSION NPY_2_0_API_VERSION
#include <Python.h>
#include <numpy/arrayobject.h>
#include <numpy/arrayscalars.h>
#include <numpy/ufuncobject.h>

#include "../kernel.hpp"
#include "processor.hpp"

#include <cfenv>
#include <cstdlib>
#include <cstring>

namespace noncentral {
namespace {

const Build *build = nullptr;
// A context variable: None, or a function that may take over a call and spread it over threads.
PyObject *spreader = nullptr;

// What one ufunc computes. It lives as long as the process, because NumPy keeps pointers into it.
struct Routine {
    const FamilyEntry *family;
    Function function;
    int unknown;
    void *loop_data;
};

void loop(char **data, const npy_intp *dimensions, const npy_intp *strides, void *loop_data) {
    const auto &routine = *static_cast<const Routine *>(loop_data);
    Arrays arrays;
    for (int k = 0; k <= routine.family->argument_count; ++k)
        arrays.data[k] = data[k], arrays.stride[k] = strides[k];
    // NumPy turns this flag into a RuntimeWarning, or into what numpy.errstate asks for.
    if (!routine.family->evaluate(routine.function, routine.unknown, arrays, dimensions[0]))
        std::feraiseexcept(FE_INVALID);
}

// Only the types that NumPy would convert in the same way, and that cannot override a ufunc.
bool read_plain_number(PyObject *object, double &value) {
    if (PyFloat_CheckExact(object) || Py_IS_TYPE(object, &PyDoubleArrType_Type)) {
        value = PyFloat_AS_DOUBLE(object);
        return true;
    }
    if (!PyLong_CheckExact(object)) return false;
    int overflow;
    value = double(PyLong_AsLongLongAndOverflow(object, &overflow));
    return !overflow;
}

vectorcallfunc numpy_call = nullptr;

PyObject *call_on_arrays(PyObject *ufunc, PyObject *const *arguments, size_t count,
                         PyObject *keywords) {
    PyObject *spread;
    if (PyContextVar_Get(spreader, Py_None, &spread) < 0) return nullptr;
    PyObject *bound = spread == Py_None ? Py_NewRef(spread) : PyMethod_New(spread, ufunc);
    Py_DECREF(spread);
    if (!bound) return nullptr;
    PyObject *result = bound == Py_None ? Py_NewRef(Py_NotImplemented)
                                        : PyObject_Vectorcall(bound, arguments, count, keywords);
    Py_DECREF(bound);
    if (result != Py_NotImplemented) return result;
    Py_DECREF(result);
    return numpy_call(ufunc, arguments, count, keywords);
}

// NumPy takes several times as long to wrap plain numbers in arrays as the kernel takes to answer.
// Anything else, and any answer that needs a warning, is left to NumPy.
PyObject *call(PyObject *ufunc, PyObject *const *arguments, size_t count, PyObject *keywords) {
    const auto &routine = *static_cast<Routine *>(*reinterpret_cast<PyUFuncObject *>(ufunc)->data);
    const int output = routine.family->argument_count;
    double cells[most_arguments + 1];
    Arrays arrays{};
    for (int k = 0; k <= output; ++k) arrays.data[k] = reinterpret_cast<char *>(cells + k);
    bool plain = !keywords && PyVectorcall_NARGS(count) == output;
    for (int k = 0; plain && k < output; ++k) plain = read_plain_number(arguments[k], cells[k]);
    if (!plain || !routine.family->evaluate(routine.function, routine.unknown, arrays, 1))
        return call_on_arrays(ufunc, arguments, count, keywords);
    PyObject *result = PyArrayScalar_New(Double);
    if (result) PyArrayScalar_ASSIGN(result, Double, cells[output]);
    return result;
}

// Converters for PyArg_ParseTuple, from a name to what it names.
int read_family(PyObject *name, const FamilyEntry **family) {
    for (*family = build->families; *family < build->families + build->family_count; ++*family)
        if (PyUnicode_Check(name) && !PyUnicode_CompareWithASCIIString(name, (*family)->name))
            return 1;
    return PyErr_SetObject(PyExc_KeyError, name), 0;
}

template <class Enumeration, const auto &names> int read_name(PyObject *name, Enumeration *value) {
    for (const auto &known : names)
        if (PyUnicode_Check(name) && !PyUnicode_CompareWithASCIIString(name, known))
            return *value = Enumeration(&known - names), 1;
    return PyErr_SetObject(PyExc_KeyError, name), 0;
}

constexpr auto read_function = read_name<Function, function_names>;

PyObject *make_ufunc(PyObject *, PyObject *arguments) {
    Routine given;
    const char *name;
    if (!PyArg_ParseTuple(arguments, "sO&O&i", &name, read_family, &given.family, read_function,
                          &given.function, &given.unknown))
        return nullptr;
    if (given.unknown < 0 || given.unknown >= given.family->argument_count)
        return PyErr_Format(PyExc_IndexError, "no such argument");
    const size_t name_size = std::strlen(name) + 1;
    auto *routine = static_cast<Routine *>(std::malloc(sizeof given + name_size));
    if (!routine) return PyErr_NoMemory();
    *routine = given, routine->loop_data = routine;
    name = static_cast<char *>(std::memcpy(routine + 1, name, name_size));

    static PyUFuncGenericFunction loops[] = {loop};
    static char types[most_arguments + 1];
    std::memset(types, NPY_DOUBLE, sizeof types);
    PyObject *ufunc =
        PyUFunc_FromFuncAndData(loops, &routine->loop_data, types, 1, given.family->argument_count,
                                1, PyUFunc_None, name, nullptr, 0);
    if (!ufunc) return nullptr;
    // The one undocumented thing that we use: NumPy has no other hook ahead of its own call.
    auto &vectorcall = reinterpret_cast<PyUFuncObject *>(ufunc)->vectorcall;
    numpy_call = vectorcall, vectorcall = call;
    return ufunc;
}

PyObject *scalar_address(PyObject *, PyObject *arguments) {
    const FamilyEntry *family;
    Function function;
    if (!PyArg_ParseTuple(arguments, "O&O&", read_family, &family, read_function, &function))
        return nullptr;
    return PyLong_FromVoidPtr(reinterpret_cast<void *>(family->scalar(function)));
}

PyObject *probe(PyObject *, PyObject *arguments) {
    const FamilyEntry *family;
    Method method;
    double given[most_arguments] = {};
    if (!PyArg_ParseTuple(arguments, "O&O&|ddddd", read_family, &family,
                          read_name<Method, method_names>, &method, given, given + 1, given + 2,
                          given + 3, given + 4))
        return nullptr;
    const auto [used, logcdf, logsf, logpdf] = family->probe(method, given);
    return Py_BuildValue("sddd", method_names[int(used)], logcdf, logsf, logpdf);
}

PyMethodDef methods[] = {{"make_ufunc", make_ufunc, METH_VARARGS, nullptr},
                         {"scalar_address", scalar_address, METH_VARARGS, nullptr},
                         {"probe", probe, METH_VARARGS, nullptr},
                         {nullptr, nullptr, 0, nullptr}};

PyModuleDef definition = {
    PyModuleDef_HEAD_INIT, "_kernel", nullptr, -1, methods, nullptr, nullptr, nullptr, nullptr};

bool choose_build() {
    const char *asked = std::getenv("NONCENTRAL_SIMD");
    build = find_build(asked && *asked ? asked : "auto");
    if (!build)
        PyErr_Format(PyExc_ImportError,
                     "NONCENTRAL_SIMD must be 'auto', 'baseline' or, if this processor has it, "
                     "'avx2' or 'avx512', got '%s'",
                     asked);
    return build;
}

} // namespace
} // namespace noncentral

PyMODINIT_FUNC PyInit__kernel() {
    using namespace noncentral;
    if (PyArray_ImportNumPyAPI() < 0 || PyUFunc_ImportUFuncAPI() < 0 || !choose_build())
        return nullptr;
    spreader = PyContextVar_New("noncentral.workers", nullptr);
    PyObject *module = spreader ? PyModule_Create(&definition) : nullptr;
    if (module && (PyModule_AddStringConstant(module, "build", build->name) < 0 ||
                   PyModule_AddObjectRef(module, "spreader", spreader) < 0))
        Py_CLEAR(module);
    return module;
}
