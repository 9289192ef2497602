target_sources(ratspline PRIVATE forms.cpp reference.cpp)
