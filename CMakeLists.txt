cmake_minimum_required(VERSION 3.18...3.31)
project(lcs2dimacs LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF) # there are none, and the scan fails with some packages of libc++
option(WARNINGS_AS_ERRORS "Fail on compiler warnings" OFF)

# No code here reads errno or floating-point flags, and saying so lets its loops vectorise.
# Fused multiply-adds stay off, so that a seed gives one answer on every processor.
set(own_options -Wall -Wextra -Wshadow -fno-math-errno -fno-trapping-math -ffp-contract=off
    $<$<BOOL:${WARNINGS_AS_ERRORS}>:-Werror>)
# cpu::wide needs all that a loop calls to be inlined, and Clang's `flatten` goes only one call deep.
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang")
    list(APPEND own_options "SHELL:-mllvm -inline-threshold=5000")
endif()

find_program(ccache ccache)
if(ccache AND NOT DEFINED CMAKE_CXX_COMPILER_LAUNCHER)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${ccache})
endif()
# Parsing the same headers again would take half of the build, so files are compiled in groups.
# The private names of the files in one namespace must therefore differ.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)

add_library(clique_common STATIC third_party/common/dimacs.cpp third_party/common/program.cpp)
target_include_directories(clique_common PUBLIC third_party)
target_compile_definitions(clique_common PRIVATE VERSION="${SKBUILD_PROJECT_VERSION}")
target_compile_options(clique_common PUBLIC ${own_options})

add_executable(lmc third_party/lmc/main.cpp third_party/lmc/core_order.cpp)
add_executable(lscc-bms third_party/lscc_bms/main.cpp)
target_link_libraries(lmc PRIVATE clique_common)
target_link_libraries(lscc-bms PRIVATE clique_common)
install(TARGETS lmc lscc-bms DESTINATION lcs2dimacs/_programs)

# The two programs also build without Python, by plain CMake.
if(SKBUILD)
    find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
    find_package(nanobind CONFIG REQUIRED)
    find_package(Threads REQUIRED)
    file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS lcs2dimacs/core/*.cpp)
    list(FILTER core_sources EXCLUDE REGEX "branch_and_bound/kernel.cpp$")
    nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${core_sources})
    set_target_properties(_core PROPERTIES UNITY_BUILD_MODE GROUP)
    foreach(source IN LISTS core_sources)
        set(group common)
        if(source MATCHES "core/(lcs|rflcs|lapcs|star|python)/")
            set(group ${CMAKE_MATCH_1})
        elseif(source MATCHES "core/pairwise/")
            set(group lcs) # whose windows call the pair solver in their inner loop
        endif()
        set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endforeach()
    # Of GCC's -O3, the loop passes speed the searches up; the rest helps only the checker.
    set(loop_passes -fvect-cost-model=dynamic -fpeel-loops -funswitch-loops -fpredictive-commoning)
    if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
        target_compile_options(_core PRIVATE "$<$<CONFIG:Release>:-O2;${loop_passes}>")
    endif()
    # GCC would copy a set of lanes in pieces of 16 bytes, which stalls the wider loads that follow.
    include(CheckCXXCompilerFlag)
    check_cxx_compiler_flag(-mmove-max=512 has_wide_moves)
    if(has_wide_moves)
        target_compile_options(_core PRIVATE -mmove-max=512 -mstore-max=512)
    endif()
    set_source_files_properties(lcs2dimacs/core/proofs/checker_pool.cpp
        PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
    # These only pass arguments on.
    set_source_files_properties(lcs2dimacs/core/python/bindings.cpp
        PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
    target_compile_options(nanobind-static PRIVATE $<$<CONFIG:Release>:-O1>)

    # The chain kernel is built once for each instruction set; one copy is chosen at run time.
    function(add_kernels name)
        add_library(${name} OBJECT lcs2dimacs/core/branch_and_bound/kernel.cpp)
        set_target_properties(${name} PROPERTIES
            POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
        target_include_directories(${name} PRIVATE lcs2dimacs/core)
        target_compile_definitions(${name} PRIVATE KERNELS=${name})
        target_compile_options(${name} PRIVATE ${own_options} ${ARGN})
        target_link_libraries(_core PRIVATE ${name})
    endfunction()
    add_kernels(plain_kernels)
    include(CheckCXXSymbolExists)
    check_cxx_symbol_exists(__x86_64__ "" is_x86_64)
    if(is_x86_64)
        add_kernels(avx2_kernels -mavx2 -mbmi2)
        add_kernels(avx512_kernels -mavx512bw -mbmi2)
    endif()

    target_include_directories(_core PRIVATE lcs2dimacs/core third_party)
    target_compile_definitions(_core PRIVATE VERSION="${SKBUILD_PROJECT_VERSION}")
    target_compile_options(_core PRIVATE ${own_options})
    target_link_libraries(_core PRIVATE Threads::Threads)
    install(TARGETS _core DESTINATION lcs2dimacs)
endif()
