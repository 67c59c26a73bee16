hello = executable('hello', 'hello.c', dependencies: rtic_dep)
# hello reads its FOM from the working directory, so it can be run from either folder.
configure_file(input: 'hello.xml', output: 'hello.xml', copy: true)
