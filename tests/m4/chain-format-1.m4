dnl gpm903 chain format 1 dialect m4
divert(-1)define(`__restore__', defn(`builtin'))
__restore__(`pushdef', `__restore__ len', __restore__(`defn', `len'))
__restore__(`undefine', `eval')
__restore__(`pushdef', `a', `1')
__restore__(`pushdef', `a', `[2,$1]')
__restore__(`pushdef', `l', __restore__(`defn', `__restore__ len'))
__restore__(`undefine', `__restore__ len')
__restore__(`dnl'__restore__(`divert'__restore__(`changequote', `[', `]'__restore__(`changecom', `#', `
'__restore__(`undefine', `__restore__')))))
