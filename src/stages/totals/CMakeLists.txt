file(GLOB sources CONFIGURE_DEPENDS *.cpp)
target_sources(ratspline PRIVATE ${sources})
