unit_tests += files('test_batch.c', 'test_batch_hooks.c', 'test_batch_pictures.c')
