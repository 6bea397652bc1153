-- Makes the table that records migrations. Version 0 stands for the routines.
do $$
begin
    -- "if not exists" would still ask for the right to create schemas.
    if to_regnamespace('accession') is null then
        create schema accession;
    end if;
end $$;

create table accession.migrations (
    version    integer primary key,
    name       text not null,
    checksum   text not null,
    applied_at timestamptz not null default now()
);
