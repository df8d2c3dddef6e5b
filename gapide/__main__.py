from gapide.cli.main import main

raise SystemExit(main())
