#ifndef NGRC_TWIN_INLINING_H
#define NGRC_TWIN_INLINING_H

/*
 * Loops over two or three numbers cost more to run than to unroll. So the law is also compiled for
 * each small twin with one input and one tap. A function marked WHOLE takes in all that it calls
 * but what is APART, and works on a copy of the model whose sizes the compiler then knows.
 */
#if defined __GNUC__ && defined __OPTIMIZE__ && !defined __OPTIMIZE_SIZE__
#define WHOLE __attribute__((flatten))
#define APART __attribute__((noinline))
#else
#define WHOLE
#define APART
#endif

/* Clang's flatten takes in only direct calls, so the functions further down say it themselves. */
#if defined __clang__ && defined __OPTIMIZE__
#define BEGIN_INLINED _Pragma("clang attribute push(__attribute__((always_inline)), apply_to=function)")
#define END_INLINED _Pragma("clang attribute pop")
#else
#define BEGIN_INLINED
#define END_INLINED
#endif

/* Microsoft's compiler knows C99's keyword only when it is told to compile C11. */
#ifdef _MSC_VER
#define UNALIASED __restrict
#else
#define UNALIASED restrict
#endif

#endif
